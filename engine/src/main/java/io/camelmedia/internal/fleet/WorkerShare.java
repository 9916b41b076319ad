package io.camelmedia.internal.fleet;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.packaging.PackageShare;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.packaging.Publisher;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import java.util.List;
import java.util.Objects;

/** A worker's part of a distributed job: its segments, and no manifest. The coordinator holds the name. */
record WorkerShare(PackagePart part, Publisher publisher, Job job) implements PackageShare<PackagePart.StoredTracks> {
    static WorkerShare of(PackageSpec spec, Packager.Destination destination, PackagePart part, Job job) {
        Names.require(destination.name(), job.label());
        Layout layout = Layout.of(destination.name(), spec, "").in(part.edition());
        return new WorkerShare(part, new Publisher(spec, destination, layout, job), job);
    }

    @Override
    public TrackLayout agree(TrackLayout own) {
        TrackLayout agreed = Objects.requireNonNullElse(part.layout(), own);
        if (!agreed.fits(own)) {
            throw new MediaException(
                    job.label()
                            + " comes out otherwise on this worker than on its coordinator; give both the same version and FFmpeg natives");
        }
        return agreed;
    }

    @Override
    public SegmentRange range(String id) {
        return part.range();
    }

    @Override
    public long othersEnd() {
        return part.end();
    }

    @Override
    public PackagePart.StoredTracks finish(TrackLayout layout, List<TrackTimeline> tracks, long damagedPackets) {
        return new PackagePart.StoredTracks(layout, tracks, publisher.files(), publisher.bytes(), damagedPackets);
    }

    @Override
    public void close() {
        publisher.close();
    }
}
