package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.stream.OutputTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Stores the segments of one run's tracks. */
final class Renditions implements AutoCloseable {
    private final List<TrackWriter> writers = new ArrayList<>();
    private final Resources resources = new Resources();
    private final PackageSpec spec;
    private final Publisher publisher;
    private final Consumer<StoredSegment> listener;

    /** The listener is called on the threads that upload. */
    Renditions(PackageSpec spec, Publisher publisher, Consumer<StoredSegment> listener) {
        this.spec = spec;
        this.publisher = publisher;
        this.listener = listener;
    }

    void start(List<OutputTrack> tracks, TrackLayout outline, IntFunction<SegmentRange> ranges) {
        SegmentFormat format = spec.segmentFormat();
        for (int i = 0; i < tracks.size(); i++) {
            OutputTrack track = tracks.get(i);
            String id = outline.tracks().get(i).id();
            SegmentRange range = ranges.apply(i);
            writers.add(resources.own(
                    track.type() == TrackType.SUBTITLE
                            ? new WebVttTrack(
                                    id,
                                    track,
                                    spec,
                                    outline.start(format),
                                    outline.leadIn().firstShown(),
                                    publisher)
                            : new Segmenter(id, track, spec, outline.offset(format), range, publisher, listener)));
        }
    }

    void write(int track, Packet packet) {
        writers.get(track).write(packet);
    }

    /** Returns the tracks that are not empty. It takes where the presentation ends at the earliest, in the segments' time. */
    List<TrackTimeline> finish(long leastEnd) {
        List<TrackTimeline> tracks = new ArrayList<>();
        // Subtitles come last, so they are cut to the end of the video and audio.
        for (TrackWriter writer : writers) {
            writer.finish(tracks.stream().mapToLong(TrackTimeline::end).reduce(leastEnd, Math::max))
                    .ifPresent(tracks::add);
        }
        return tracks;
    }

    @Override
    public void close() {
        resources.close();
    }
}
