package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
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

    @UriParam(label = "source,playback,common", description = "Whether to play a finite input as a live stream.")
    private boolean realtime;

    @UriParam(label = "source", description = "Whether to play a file as a live stream, over and over.")
    private boolean loop;

    @UriParam(
            label = "source",
            description =
                    "Whether an http url is a live stream. If it is not set, the server's answer decides. With true, a route also waits for a stream that is not there yet.")
    private @Nullable Boolean live;

    @UriParam(
            label = "source,write,common",
            defaultValue = "10s",
            description = "How long a connection may carry nothing before it counts as lost.")
    private String timeout = "10s";

    @UriParam(
            label = "source",
            defaultValue = "30s",
            description = "How long a live stream waits for its source to return before it ends.")
    private String reconnectGrace = "30s";

    @UriParam(
            label = "source,channel,playback,common",
            defaultValue = "10s",
            description = "How far an encoder or an output may fall behind a live stream before it loses whole GOPs.")
    private String maxLag = "10s";

    @UriParam(
            label = "source,write,common",
            defaultValue = "auto",
            enums = "auto,tcp,udp",
            description = "How RTSP carries its media. With auto, TCP is preferred.")
    private String rtspTransport = "auto";

    @UriParam(label = "source,write,security", description = "The user name for the server at url.")
    private @Nullable String username;

    @UriParam(
            label = "source,write,security",
            secret = true,
            description = "The password for the server at url. Unlike one in url, it needs no escaping.")
    private @Nullable String password;

    @UriParam(
            label = "producer,write",
            defaultValue = "500ms",
            description = "How far a finite input that is pushed may run ahead of real time.")
    private String lead = "500ms";

    @UriParam(
            label = "serve,record,recordings,playback,common",
            description = "The local folder of recordings or streams.")
    private @Nullable String directory;

    @UriParam(
            label = "producer,serve,security",
            defaultValue = "*",
            description = "The web origin whose pages may play the streams.")
    private String allowOrigin = "*";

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
