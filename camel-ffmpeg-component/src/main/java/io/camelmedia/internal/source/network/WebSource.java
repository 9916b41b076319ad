package io.camelmedia.internal.source.network;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.source.fetch.Access;
import io.camelmedia.internal.source.fetch.Opened;
import io.camelmedia.internal.source.manifest.LiveManifest;
import io.camelmedia.internal.source.manifest.SegmentReader;
import io.camelmedia.internal.stream.fanout.Connector;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Pulls a live stream over HTTP: one endless response, or the segments of an HLS or DASH manifest. */
public final class WebSource implements Connector {
    private final URI uri;
    private final Access access;
    private final Limits limits;
    private final Retries retries;
    private @Nullable Opened unread;
    private @Nullable LiveManifest manifest;

    /**
     * Makes the connector.
     *
     * @param timeout how long a server may fail or stay silent, in microseconds
     * @param unread a response that is already open, which it takes over, since some servers answer only once
     */
    public WebSource(URI uri, Access access, Limits limits, long timeout, @Nullable Opened unread) {
        this.uri = uri;
        this.access = access;
        this.limits = limits;
        this.retries = new Retries(Time.duration(timeout), Time.duration(timeout));
        this.unread = unread;
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) throws IOException {
        Opened opened =
                unread != null ? unread : Opened.at(uri, access, new Retries(Duration.ZERO, retries.timeout()), job);
        unread = null;
        if (opened.manifest()) {
            opened.close();
            manifest = new LiveManifest(uri, access, retries, limits, job, manifest);
            return new SegmentReader(manifest, limits, job, interrupted);
        }
        Pump pump = new Pump(interrupted);
        job.newThread("download", () -> pump.fillFrom(opened.endless())).start();
        return LiveDemuxer.read(pump, "what it sends", limits, interrupted);
    }

    @Override
    public boolean exhausted() {
        return manifest != null && manifest.exhausted();
    }

    @Override
    public void close() {
        if (unread != null) {
            unread.close();
        }
    }
}
