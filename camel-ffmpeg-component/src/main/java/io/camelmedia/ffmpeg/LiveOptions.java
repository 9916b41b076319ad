package io.camelmedia.ffmpeg;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.protocol.LiveUrl;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Objects;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for taking in, sending and serving live streams. */
@UriParams
public class LiveOptions extends OptionGroup {
    @UriParam(
            label = "source",
            description = "Whether to wait at url for an RTMP, RTSP or HTTP publisher, rather than connect to it.")
    private boolean listen;

    @UriParam(
            label = "source,playback",
            description = "Whether to play a file, a recording or a test pattern with a duration as a live stream.")
    private boolean realtime;

    @UriParam(label = "source", description = "Whether to play a file as a live stream, over and over.")
    private boolean loop;

    @UriParam(
            label = "source",
            description = "Whether an http url is live. By default its answer tells; with true, a route also waits for "
                    + "a stream that is not there yet.")
    private @Nullable Boolean live;

    @UriParam(
            label = "source,write",
            defaultValue = "10s",
            description = "How long a live source may send nothing, or a server take nothing, before its connection "
                    + "counts as lost.")
    private String timeout = "10s";

    @UriParam(
            label = "source",
            defaultValue = "30s",
            description = "How long a live stream waits for its source to return before it ends.")
    private String reconnectGrace = "30s";

    @UriParam(
            label = "source,channel,playback",
            defaultValue = "10s",
            description = "How far an encoder or an output may fall behind a live stream before it loses whole GOPs.")
    private String maxLag = "10s";

    @UriParam(
            label = "source,write",
            defaultValue = "auto",
            enums = "auto,tcp,udp",
            description = "How RTSP carries its media. With auto it is TCP, or UDP from a server that has no TCP.")
    private String rtspTransport = "auto";

    @UriParam(label = "source,write", description = "The user for the server at url.")
    private @Nullable String username;

    @UriParam(
            label = "source,write",
            secret = true,
            description = "The password for the server at url. Unlike one in url, it needs no escaping.")
    private @Nullable String password;

    @UriParam(
            label = "write",
            defaultValue = "500ms",
            description = "How far a finite input that is pushed may run ahead of real time.")
    private String lead = "500ms";

    @UriParam(
            label = "serve,record,recordings,playback",
            description =
                    "The folder of recordings. For serve it may hold packaged streams instead, and without it ffmpeg:origin is served.")
    private @Nullable String directory;

    @UriParam(label = "serve", defaultValue = "*", description = "The web origin whose pages may play the streams.")
    private String allowOrigin = "*";

    public long timeoutMicros() {
        return Values.duration("timeout", timeout, 100 * Time.MILLISECOND, Time.NEVER);
    }

    public long maxLagMicros() {
        return Values.duration("maxLag", maxLag, 100 * Time.MILLISECOND, Time.NEVER);
    }

    public void check() {
        transport();
        if (password != null && username == null) {
            throw new IllegalArgumentException("password needs the option username");
        }
        if (listen && username != null) {
            throw new IllegalArgumentException(
                    "A listener takes no username or password; put a secret stream key in the path of url");
        }
    }

    private String transport() {
        return Values.oneOf("rtspTransport", rtspTransport, List.of("auto", "tcp", "udp"));
    }

    public LiveUrl toUrl(URI uri) {
        if (username == null || uri.getRawAuthority() == null) {
            return new LiveUrl(uri, transport());
        }
        String user =
                URLEncoder.encode(username, UTF_8) + ":" + URLEncoder.encode(Objects.toString(password, ""), UTF_8);
        return new LiveUrl(
                URI.create(uri.toString().replaceFirst("://([^/]*@)?", "://" + user.replace("+", "%20") + "@")),
                transport());
    }

    public boolean isListen() {
        return listen;
    }

    public void setListen(boolean listen) {
        this.listen = listen;
    }

    public boolean isRealtime() {
        return realtime;
    }

    public void setRealtime(boolean realtime) {
        this.realtime = realtime;
    }

    public boolean isLoop() {
        return loop;
    }

    public void setLoop(boolean loop) {
        this.loop = loop;
    }

    public @Nullable Boolean getLive() {
        return live;
    }

    public void setLive(@Nullable Boolean live) {
        this.live = live;
    }

    public String getTimeout() {
        return timeout;
    }

    public void setTimeout(String timeout) {
        this.timeout = timeout;
    }

    public String getReconnectGrace() {
        return reconnectGrace;
    }

    public void setReconnectGrace(String reconnectGrace) {
        this.reconnectGrace = reconnectGrace;
    }

    public String getMaxLag() {
        return maxLag;
    }

    public void setMaxLag(String maxLag) {
        this.maxLag = maxLag;
    }

    public String getRtspTransport() {
        return rtspTransport;
    }

    public void setRtspTransport(String rtspTransport) {
        this.rtspTransport = rtspTransport;
    }

    public @Nullable String getUsername() {
        return username;
    }

    public void setUsername(@Nullable String username) {
        this.username = username;
    }

    public @Nullable String getPassword() {
        return password;
    }

    public void setPassword(@Nullable String password) {
        this.password = password;
    }

    public String getLead() {
        return lead;
    }

    public void setLead(String lead) {
        this.lead = lead;
    }

    public @Nullable String getDirectory() {
        return directory;
    }

    public void setDirectory(@Nullable String directory) {
        this.directory = directory;
    }

    public String getAllowOrigin() {
        return allowOrigin;
    }

    public void setAllowOrigin(String allowOrigin) {
        this.allowOrigin = allowOrigin;
    }
}
