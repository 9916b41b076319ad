package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.TrackSet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.InputPath;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds a file's name in the sink while its segments are made, by this run or by others, and then publishes its manifests. */
public class OnDemandPackage implements PackageShare<PackageResult> {
    private static final Logger LOG = LoggerFactory.getLogger(OnDemandPackage.class);

    private final PackageSpec spec;
    private final Packager.Destination destination;
    private final MediaInfo source;
    private final Job job;
    private final Sink.Claim claim;
    private final Publisher publisher;

    /** Claims the name. The fingerprint is text that changes whenever the packets would. */
    public OnDemandPackage(
            PackageSpec spec, Packager.Destination destination, MediaInfo source, String fingerprint, Job job) {
        this.spec = spec;
        this.destination = destination;
        this.source = source;
        this.job = job;
        Layout layout = Layout.of(destination.name(), spec, fingerprint);
        publisher = new Publisher(spec, destination, layout, job);
        claim = destination.claim(layout.folder(), job);
    }

    @Override
    public final Publisher publisher() {
        return publisher;
    }

    @Override
    public PackageResult finish(TrackLayout layout, List<TrackTimeline> tracks, long damagedPackets) {
        Presentation presentation = Presentation.onDemand(
                publisher.layout(),
                spec.segmentFormat(),
                spec.encryption(),
                layout.start(spec.segmentFormat()),
                tracks);
        if (presentation.longestSegment() * Time.SECOND > 2 * spec.segmentDuration()) {
            LOG.warn(
                    "{}: its keyframes are so far apart that a segment lasts {}s; for {} segments, encode it with ffmpeg:transcode and no longer a gop than that",
                    job.label(),
                    Math.round(presentation.longestSegment()),
                    Time.text(spec.segmentDuration()));
        }
        TrackSet set = presentation.tracks();
        List<Rendition> renditions = tracks.stream()
                .map(track -> set.describe(track, track.segments().size()))
                .toList();
        InputPath namedAfter = destination.namedAfter();
        publisher.storeManifests(
                presentation,
                new Metadata(
                        Layout.VERSION,
                        destination.name(),
                        Time.seconds(presentation.duration()),
                        spec.hls() ? Layout.MASTER : null,
                        spec.dash() ? Layout.MPD : null,
                        publisher.layout().edition(),
                        damagedPackets,
                        renditions,
                        source,
                        namedAfter == null ? null : namedAfter.mark()));
        return publisher.result(presentation.duration(), renditions, damagedPackets);
    }

    @Override
    public void close() {
        try (claim) {
            publisher.close();
        }
    }
}
