package io.camelmedia.ffmpeg.internal.operation.source;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.ffmpeg.internal.operation.Location;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.ffmpeg.internal.operation.ServerOptions;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import io.camelmedia.internal.source.fetch.OpenResource;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.source.live.RealTimeFile;
import io.camelmedia.internal.source.network.DatagramUrl;
import io.camelmedia.internal.source.network.HttpSource;
import io.camelmedia.internal.source.network.NativeSource;
import io.camelmedia.internal.source.network.TcpListener;
import io.camelmedia.internal.source.network.UdpSource;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.net.URI;
import java.util.List;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the live sources of one {@code ffmpeg:source} endpoint, as its options say. */
final class LiveSources {
    private static final Logger LOG = LoggerFactory.getLogger(LiveSources.class);
    private static final String UNUSABLE =
            "url is no address to listen on; write special characters with % escapes, and have no .. in its path";

    private final Options options;
    private final ServerOptions server;
    private final Limits limits;
    private final long timeout;
    private final long grace;
    private final long maxLag;

    /** Whether the route's own text gives a listener a path. */
    private boolean keyed;

    /**
     * Who opens a source.
     *
     * @param consumer whether it is a route's {@code from:}, which waits for as long as it takes
     * @param again whether it has had a live stream from there before
     */
    record Caller(Statistics statistics, boolean consumer, boolean again) {}

    LiveSources(Options options, Limits limits) {
        this.options = options;
        this.limits = limits;
        timeout = options.duration("timeout", 100 * Time.MILLISECOND);
        maxLag = options.duration("maxLag", 100 * Time.MILLISECOND);
        grace = options.duration("reconnectGrace", 0);
        server = ServerOptions.of(options);
        Options.refuseIf(
                options.flag("listen") && server.username() != null,
                "A listener takes no username or password; put a secret stream key in the path of url");
    }

    /** Refuses the options that mean nothing for a protocol, and the parts of a listener's URL that it could not enforce. */
    void check(String scheme, String url) {
        if (Set.of("udp", "rtp").contains(scheme)) {
            options.refuse(List.of("username", "password"), "a " + scheme + " url, whose senders give none");
            DatagramUrl.check(sample(url));
        } else if (listens() && !ListenerUrl.takes(scheme)) {
            throw new IllegalArgumentException(
                    "listen=true needs an rtmp, rtsp or http url, such as rtmp://0.0.0.0:1935/live/key");
        } else if (listens()) {
            ListenerUrl listener = new ListenerUrl(sample(url));
            keyed = listener.hasPath();
            if (keyed && options.optional("name") == null) {
                LOG.info(
                        "{}: its stream is named after the end of that path; if that is a secret key, set name",
                        listener);
            }
        }
        if (listens() || LiveUrl.SCHEMES.contains(scheme)) {
            options.refuse(List.of("realtime", "loop"), "a live url");
        }
    }

    /** What an expression yields is checked when it is known. */
    private static URI sample(String url) {
        try {
            return Urls.parse(url.replaceAll("\\$(simple)?\\{([^{}]|\\{[^{}]*})*}", "1"));
        } catch (MediaException e) {
            throw new IllegalArgumentException(UNUSABLE);
        }
    }

    /** Returns where an exchange's source is. The failures of a listener do not quote its path. */
    Location.Target resolve(Location location, Exchange exchange) {
        try {
            return location.resolve(exchange);
        } catch (MediaException e) {
            throw listens() ? new MediaException(UNUSABLE) : e;
        }
    }

    /** Returns a URL for messages. */
    String label(LiveUrl url) {
        return accepts(url) ? new ListenerUrl(url.uri()).toString() : url.toString();
    }

    private boolean accepts(LiveUrl url) {
        return listens() && !url.connectionless();
    }

    boolean listens() {
        return options.flag("listen");
    }

    boolean realtime() {
        return options.flag("realtime") || options.flag("loop");
    }

    /** Returns whether an HTTP URL is known to be live before it has answered. */
    boolean expected(Caller caller) {
        return options.flag("live") || (caller.again && !realtime());
    }

    boolean allowed() {
        return !Boolean.FALSE.equals(options.get("live", Boolean.class));
    }

    LiveUrl url(URI uri) {
        return server.url(uri);
    }

    Source replay(Source source, Job job, Caller caller) {
        return start(new RealTimeFile(source, limits, options.flag("loop")), job, caller);
    }

    Source pull(URI uri, AccessPolicy access, @Nullable OpenResource unread, Job job, Caller caller) {
        return start(new HttpSource(uri, access, limits, timeout, unread), job, caller);
    }

    Source connect(LiveUrl url, Job job, Caller caller) {
        DatagramUrl.check(url.uri());
        if (!accepts(url)) {
            return start(
                    url.scheme().equals("udp")
                            ? new UdpSource(url, limits, timeout)
                            : new NativeSource(url, limits, timeout),
                    job,
                    caller);
        }
        ListenerUrl listener = new ListenerUrl(url.uri());
        if (keyed && !listener.hasPath()) {
            throw new MediaException(listener + " would admit anyone, because the expression in its path gave nothing");
        }
        return start(
                new TcpListener(listener, url.rtspTransport(), limits, timeout, new Warnings(listener.toString())),
                job,
                caller);
    }

    Source start(Connector connector, Job job, Caller caller) {
        return Ingest.start(
                connector,
                new Ingest.Settings(limits, timeout, grace, maxLag, caller.consumer),
                caller.statistics,
                job.sibling());
    }
}
