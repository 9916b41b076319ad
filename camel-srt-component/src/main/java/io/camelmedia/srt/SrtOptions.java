package io.camelmedia.srt;

import io.camelmedia.ffmpeg.internal.transport.TransportOptions;
import io.camelmedia.ffmpeg.internal.transport.TransportSettings;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.server.Admission;
import io.camelmedia.srt.api.SrtAuthorizer;
import io.camelmedia.srt.internal.SrtSettings;
import io.camelmedia.srt.internal.socket.Libsrt;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** How an endpoint meets its peers, whom it lets in, and how long it waits for them. */
@UriParams
public class SrtOptions extends TransportOptions {
    private static final int USUAL_CONNECTIONS = 100;

    @UriParam(
            enums = "caller,listener,rendezvous",
            description =
                    "Who begins the handshake. By default it is listener on 0.0.0.0 and on ::, and caller elsewhere.")
    private @Nullable String mode;

    @UriParam(description = "The port on this side of a rendezvous. By default it is the same as on the other.")
    private @Nullable Integer localPort;

    @UriParam(
            description =
                    "On a consumer, the name of a stream whose stream id has none; by default live. On a listening producer, the name that readers ask for, which may be a Simple expression; by default CamelMediaName.")
    private @Nullable String name;

    @UriParam(
            label = "security",
            description =
                    "The names that a listener takes, separated by commas, in which a star is any text. They are held against the resource in a stream id.")
    private @Nullable String allowedStreamIds;

    @UriParam(description = "The most peers that a listener has at once. By default it is 100.")
    private @Nullable Integer maxConnections;

    @UriParam(
            label = "security",
            description = "A bean that decides who may connect to a listener, and with which passphrase.")
    private @Nullable SrtAuthorizer authorizer;

    @UriParam(
            label = "consumer",
            description = "Whether a second publisher of a name replaces the first, rather than being refused.")
    private boolean takeOver;

    @UriParam(description = "An endpoint that gets an SrtEvent when a peer connects, disconnects or is refused.")
    private @Nullable String events;

    @UriParam(
            label = "consumer",
            defaultValue = "10s",
            description = "How long a peer may send no media before it is dropped.")
    private String timeout = "10s";

    @UriParam(
            label = "consumer",
            defaultValue = "30s",
            description = "How long a stream waits for its publisher to return before it ends.")
    private String reconnectGrace = "30s";

    @UriParam(
            label = "consumer",
            defaultValue = "10s",
            description = "How far an encoder or an output may fall behind a stream before it loses whole GOPs.")
    private String maxLag = "10s";

    @UriParam(
            label = "producer",
            defaultValue = "1m",
            description = "How long a finite input waits for a peer to send it to.")
    private String retryFor = "1m";

    SrtSettings toSettings(InetSocketAddress address, boolean sends, boolean libsrt, SocketOptions socket) {
        SrtTarget target = new SrtTarget(
                mode(address),
                address,
                Values.inRange("localPort", Objects.requireNonNullElse(localPort, address.getPort()), 1, 65_535),
                sends,
                libsrt);
        refuseMisplaced(target, socket);
        socket.withoutEffect(target.mode())
                .forEach(reason -> LoggerFactory.getLogger(SrtOptions.class).warn("{}: {}", target, reason));
        if (libsrt) {
            socket.tryOut();
        } else {
            refuseWithoutLibsrt(target, socket);
        }
        TransportSettings transport = settings(
                target.toString(),
                name,
                events,
                Values.duration("timeout", timeout, 100 * Time.MILLISECOND, Time.NEVER),
                reconnectGrace,
                maxLag);
        return new SrtSettings(
                target,
                socket,
                new Admission(
                        allowedStreamIds == null
                                ? List.of()
                                : Arrays.stream(allowedStreamIds.split(",", -1))
                                        .map(String::strip)
                                        .toList(),
                        Values.inRange(
                                "maxConnections",
                                Objects.requireNonNullElse(maxConnections, USUAL_CONNECTIONS),
                                1,
                                100_000),
                        takeOver,
                        authorizer != null),
                authorizer,
                sends ? transport : transport.forConsumer(),
                Time.duration(Values.duration("retryFor", retryFor)));
    }

    private SrtTarget.Mode mode(InetSocketAddress address) {
        boolean anywhere = Set.of("0.0.0.0", "::").contains(address.getHostString());
        String chosen = Values.oneOf(
                "mode",
                Objects.requireNonNullElse(mode, anywhere ? "listener" : "caller"),
                List.of("caller", "listener", "rendezvous"));
        if (anywhere && !chosen.equals("listener")) {
            throw new IllegalArgumentException("mode=" + chosen + " needs the peer's host, as in srt:example.com:9000");
        }
        return SrtTarget.Mode.valueOf(chosen.toUpperCase(Locale.ROOT));
    }

    private void refuseMisplaced(SrtTarget target, SocketOptions socket) {
        if (localPort != null && target.mode() != SrtTarget.Mode.RENDEZVOUS) {
            throw new IllegalArgumentException("localPort needs mode=rendezvous");
        }
        if (target.mode() == SrtTarget.Mode.LISTENER && socket.streamId() != null) {
            throw new IllegalArgumentException(
                    "streamid is what a caller sends; on a listener, set allowedStreamIds or name");
        }
        if (allowedStreamIds != null && allowedStreamIds.matches("(?s).*(#!|publish:|read:).*")) {
            throw new IllegalArgumentException(
                    "allowedStreamIds takes only the names in stream ids, as in live/cam1,studio/*");
        }
    }

    private void refuseWithoutLibsrt(SrtTarget target, SocketOptions socket) {
        boolean listens = target.mode() == SrtTarget.Mode.LISTENER;
        Map<String, Boolean> wanted = new TreeMap<>(Map.of(
                "allowedStreamIds",
                listens && allowedStreamIds != null,
                "authorizer",
                listens && authorizer != null,
                "maxConnections",
                listens && maxConnections != null && maxConnections > 1,
                "takeOver",
                listens && takeOver,
                "localPort",
                target.localPort() != target.address().getPort(),
                // Its libsrt binds that address only with SRTO_IPV6ONLY set, and FFmpeg has no option for that.
                "Listening on [::]",
                listens && target.address().getHostString().matches("[0:]+:[0:]*")));
        socket.numbers().keySet().forEach(option -> wanted.put(option.toString(), option.needsLibsrt()));
        wanted.forEach((option, refused) -> {
            if (refused) {
                throw new IllegalArgumentException(
                        option + " needs libsrt; " + Libsrt.INSTALL + ", or remove the option");
            }
        });
    }

    public @Nullable String getMode() {
        return mode;
    }

    public void setMode(@Nullable String mode) {
        this.mode = mode;
    }

    public @Nullable Integer getLocalPort() {
        return localPort;
    }

    public void setLocalPort(@Nullable Integer localPort) {
        this.localPort = localPort;
    }

    public @Nullable String getName() {
        return name;
    }

    public void setName(@Nullable String name) {
        this.name = name;
    }

    public @Nullable String getAllowedStreamIds() {
        return allowedStreamIds;
    }

    public void setAllowedStreamIds(@Nullable String allowedStreamIds) {
        this.allowedStreamIds = allowedStreamIds;
    }

    public @Nullable Integer getMaxConnections() {
        return maxConnections;
    }

    public void setMaxConnections(@Nullable Integer maxConnections) {
        this.maxConnections = maxConnections;
    }

    public @Nullable SrtAuthorizer getAuthorizer() {
        return authorizer;
    }

    public void setAuthorizer(@Nullable SrtAuthorizer authorizer) {
        this.authorizer = authorizer;
    }

    public boolean isTakeOver() {
        return takeOver;
    }

    public void setTakeOver(boolean takeOver) {
        this.takeOver = takeOver;
    }

    public @Nullable String getEvents() {
        return events;
    }

    public void setEvents(@Nullable String events) {
        this.events = events;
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

    public String getRetryFor() {
        return retryFor;
    }

    public void setRetryFor(String retryFor) {
        this.retryFor = retryFor;
    }
}
