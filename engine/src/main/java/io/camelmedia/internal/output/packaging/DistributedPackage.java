package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.Uploader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Holds the name of a distributed output while its parts are made, and then publishes the manifests for them. */
public final class DistributedPackage implements AutoCloseable {
    private final Resources resources = new Resources();
    private final Manifests manifests;

    /** Claims the name. The fingerprint is text that changes whenever the parts would. */
    public DistributedPackage(
            PackageSpec spec, Packager.Destination destination, MediaInfo source, String fingerprint, Job job) {
        Layout layout = Layout.of(destination.name(), spec, fingerprint);
        resources.own(destination.claim(layout.folder(), job));
        Uploader uploader = resources.own(new Uploader(destination.sink(), job, destination.parallelUploads()));
        manifests = new Manifests(
                spec,
                new Publisher(destination.name(), layout, uploader, null),
                source,
                destination.mark(),
                job.label());
    }

    public String edition() {
        return manifests.publisher().layout().edition();
    }

    /** Takes the parts in the order of their times. */
    public PackageResult publish(TrackLayout outline, List<PackagePart.Made> parts) {
        Map<String, TrackTimeline> joined = new HashMap<>();
        for (PackagePart.Made part : parts) {
            manifests.publisher().uploader().count(part.files(), part.bytes());
            part.tracks().forEach(track -> joined.merge(track.id(), track, this::join));
        }
        return manifests.publish(
                outline,
                outline.tracks().stream()
                        .map(track -> joined.get(track.id()))
                        .filter(Objects::nonNull)
                        .toList(),
                parts.stream().mapToLong(PackagePart.Made::damagedPackets).sum());
    }

    private TrackTimeline join(TrackTimeline earlier, TrackTimeline later) {
        if (earlier.segments().get(earlier.segments().size() - 1).end()
                != later.segments().get(0).start()) {
            throw new MediaException(manifests.label() + " has a hole or an overlap between two chunks at "
                    + Time.text(earlier.end()) + "; publish it with ffmpeg:package");
        }
        return later.after(earlier.segments(), earlier.keyframes());
    }

    @Override
    public void close() {
        resources.close();
    }
}
