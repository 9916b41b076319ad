package io.camelmedia.internal.source.network;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import io.camelmedia.internal.source.fetch.OpenResource;
import io.camelmedia.internal.source.manifest.LiveManifest;
import io.camelmedia.internal.source.manifest.LiveSegmentReader;
import io.camelmedia.internal.stream.fanout.Connector;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Pulls a live stream over HTTP: one endless response, or the segments of an HLS or DASH manifest. */
public final class HttpSource implements Connector {
    private final URI uri;
    private final AccessPolicy access;
    private final Limits limits;
    private final Retries retries;
    private @Nullable OpenResource unread;
    private @Nullable LiveManifest manifest;

    /**
     * Makes the connector.
     *
     * @param timeout how long a server may fail or stay silent, in microseconds
     * @param unread a response that is already open, which it takes over, since some servers answer only once
     */
    public HttpSource(URI uri, AccessPolicy access, Limits limits, long timeout, @Nullable OpenResource unread) {
        this.uri = uri;
        this.access = access;
        this.limits = limits;
        this.retries = new Retries(Time.duration(timeout), Time.duration(timeout));
        this.unread = unread;
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) throws IOException {
        OpenResource opened = unread != null
                ? unread
                : OpenResource.at(uri, access, new Retries(Duration.ZERO, retries.timeout()), job);
        unread = null;
        if (opened.manifest()) {
            opened.close();
            manifest = new LiveManifest(uri, access, retries, limits, job, manifest);
            return new LiveSegmentReader(manifest, limits, job, interrupted);
        }
        ReadAheadStream body = new ReadAheadStream(interrupted);
        job.newThread("download", () -> body.fillFrom(opened.endless())).start();
        return LiveDemuxer.read(body, "what it sends", limits, interrupted);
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
