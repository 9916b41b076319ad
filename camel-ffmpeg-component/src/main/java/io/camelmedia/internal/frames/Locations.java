package io.camelmedia.internal.frames;

import io.camelmedia.internal.fetch.Access;
import io.camelmedia.internal.fetch.Importer;
import io.camelmedia.internal.fetch.Opened;
import io.camelmedia.internal.ingest.Connector;
import io.camelmedia.internal.ingest.Ingest;
import io.camelmedia.internal.ingest.NativeSource;
import io.camelmedia.internal.ingest.UdpSource;
import io.camelmedia.internal.ingest.WebSource;
import io.camelmedia.internal.input.FileSource;
import io.camelmedia.internal.input.MediaSource;
import io.camelmedia.internal.job.Job;
import io.camelmedia.internal.job.Retries;
import io.camelmedia.internal.listen.DatagramUrl;
import io.camelmedia.internal.live.LiveUrl;
import io.camelmedia.internal.live.Statistics;
import io.camelmedia.internal.model.Limits;
import io.camelmedia.internal.model.Time;
import java.net.URI;
import java.nio.file.Path;
import java.util.Set;

/** Opens a URL for Java code, which has no route to give options, as {@code ffmpeg:source} would with none. */
public final class Locations {
    private static final long TIMEOUT = 10 * Time.SECOND;
    private static final Ingest.Settings LIVE = new Ingest.Settings(Limits.USUAL, TIMEOUT, 3 * TIMEOUT, TIMEOUT, false);

    private Locations() {}

    public static MediaSource open(URI uri, Job job) {
        DatagramUrl.check(uri);
        LiveUrl url = new LiveUrl(uri, "auto");
        if (url.scheme().equals("udp")) {
            return live(new UdpSource(url, Limits.USUAL, TIMEOUT), job);
        }
        if (LiveUrl.SCHEMES.contains(url.scheme())) {
            return live(new NativeSource(url, Limits.USUAL, TIMEOUT), job);
        }
        if (url.scheme().equals("file") && !Importer.namedAsManifest(uri.getPath())) {
            return FileSource.of(Path.of(uri));
        }
        Access access = url.scheme().equals("file")
                ? new Access(Set.of("file"), Path.of(uri).getParent())
                : new Access(Set.of("http", "https"), null);
        access.checkProtocol(url.scheme());
        Opened opened = Opened.at(uri, access, new Retries(Time.duration(TIMEOUT), Time.duration(TIMEOUT)), job);
        if (opened.looksEndless()) {
            return live(new WebSource(uri, access, Limits.USUAL, TIMEOUT, opened), job);
        }
        return Importer.fetch(opened, Limits.USUAL)
                .orElseGet(() -> live(new WebSource(uri, access, Limits.USUAL, TIMEOUT, null), job));
    }

    private static MediaSource live(Connector connector, Job job) {
        return Ingest.start(connector, LIVE, new Statistics(), job.sibling());
    }
}
