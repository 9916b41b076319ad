package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.Uploader;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stores the segments of one part of a distributed output, and no manifest. */
public final class PartPackager implements Output<PackagePart.Made> {
    private final PackageSpec spec;
    private final PackagePart part;
    private final Job job;
    private final Uploader uploader;
    private final Renditions renditions;
    private @Nullable TrackLayout outline;

    public PartPackager(PackageSpec spec, Packager.Destination destination, PackagePart part, Job job) {
        this.spec = spec;
        this.part = part;
        this.job = job;
        Names.require(destination.name(), job.label());
        uploader = new Uploader(destination.sink(), job, destination.parallelUploads());
        renditions = new Renditions(
                spec,
                new Publisher(destination.name(), part.layout(spec, destination.name()), uploader, null),
                segment -> {});
    }

    @Override
    public SupportedCodecs codecs() {
        return spec;
    }

    @Override
    public void begin(Period period) {
        List<OutputTrack> tracks = period.tracks();
        LeadIn leadIn = period.leadIn();
        TrackLayout agreed = part.outline() == null ? TrackLayout.of(tracks, leadIn) : part.outline();
        if (!agreed.fits(tracks)) {
            throw new MediaException(
                    job.label()
                            + " comes out otherwise on this worker than on its coordinator; give both the same version and FFmpeg natives");
        }
        outline = agreed;
        Manifests.warn(job.label(), tracks, leadIn);
        renditions.start(tracks, agreed, track -> part.sequel());
    }

    @Override
    public void write(int track, Packet packet) {
        renditions.write(track, packet);
    }

    @Override
    public PackagePart.Made finish(StreamEnd end) {
        TrackLayout agreed = Objects.requireNonNull(outline);
        List<TrackTimeline> tracks = renditions.finish(agreed.offset(spec.segmentFormat()) + part.end());
        uploader.await();
        return new PackagePart.Made(agreed, tracks, uploader.files(), uploader.bytes(), end.damagedPackets());
    }

    @Override
    public void close() {
        try (uploader) {
            renditions.close();
        }
    }
}
