package io.camelmedia.internal.source;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import io.camelmedia.internal.source.fetch.OpenResource;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.source.manifest.InputDownloader;
import io.camelmedia.internal.source.network.DatagramUrl;
import io.camelmedia.internal.source.network.HttpSource;
import io.camelmedia.internal.source.network.NativeSource;
import io.camelmedia.internal.source.network.UdpSource;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.net.URI;
import java.nio.file.Path;
import java.util.Set;

/** Opens a URL for Java code, which has no route to give options, as {@code ffmpeg:source} would with none. */
public final class UrlSources {
    private static final long TIMEOUT = 10 * Time.SECOND;
    private static final Ingest.Settings LIVE = new Ingest.Settings(Limits.USUAL, TIMEOUT, 3 * TIMEOUT, TIMEOUT, false);

    private UrlSources() {}

    public static Source open(URI uri, Job job) {
        DatagramUrl.check(uri);
        LiveUrl url = new LiveUrl(uri, "auto");
        if (url.scheme().equals("udp")) {
            return live(new UdpSource(url, Limits.USUAL, TIMEOUT), job);
        }
        if (LiveUrl.SCHEMES.contains(url.scheme())) {
            return live(new NativeSource(url, Limits.USUAL, TIMEOUT), job);
        }
        if (url.scheme().equals("file") && !InputDownloader.namedAsManifest(uri.getPath())) {
            return FileSource.of(Path.of(uri));
        }
        AccessPolicy access = url.scheme().equals("file")
                ? new AccessPolicy(Set.of("file"), Path.of(uri).getParent())
                : new AccessPolicy(Set.of("http", "https"), null);
        access.checkProtocol(url.scheme());
        OpenResource opened =
                OpenResource.at(uri, access, new Retries(Time.duration(TIMEOUT), Time.duration(TIMEOUT)), job);
        if (opened.looksEndless()) {
            return live(new HttpSource(uri, access, Limits.USUAL, TIMEOUT, opened), job);
        }
        return InputDownloader.fetch(opened, Limits.USUAL)
                .orElseGet(() -> live(new HttpSource(uri, access, Limits.USUAL, TIMEOUT, null), job));
    }

    private static Source live(Connector connector, Job job) {
        return Ingest.start(connector, LIVE, new Statistics(), job.sibling());
    }
}
