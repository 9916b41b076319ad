package io.camelmedia.ffmpeg.internal.recordings;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.catalog.RecordingFile;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.PresentationPeriod;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFiles;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackSet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.presentation.Window;
import io.camelmedia.internal.source.recording.RecordingSource;
import io.camelmedia.internal.stream.clock.SegmentGrid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A range of a recording as video on demand, with a new period after each gap or change of format. Nothing is kept for a viewer:
 * each segment's link says which GOPs of which file it is, and it is made when it is asked for.
 */
final class RangePresentation {
    /** The only track, whose segments hold video and audio together. */
    static final String TRACK = "recording";

    private static final long TARGET = 4 * Time.SECOND;

    private final List<PresentationPeriod> periods = new ArrayList<>();
    /** Those of the open period, timed by the time of day. */
    private final List<Segment> segments = new ArrayList<>();

    private final List<String> links = new ArrayList<>();
    private int nextNumber = 1;
    private long duration;

    private RangePresentation() {}

    /** Takes the link to a segment from the playlist, which the segment's own parameters follow. */
    static Presentation of(RecordingSource source, String link, Job job) {
        RangePresentation range = new RangePresentation();
        RecordingFile previous = null;
        long zero = 0;
        for (RecordingFile file : source.files()) {
            job.advance();
            if (previous == null || !file.continues(previous)) {
                range.endPeriod();
                zero = file.start();
            }
            List<Long> cuts = cuts(file, source.range());
            for (int i = 1; i < cuts.size(); i++) {
                long from = cuts.get(i - 1);
                long until = cuts.get(i);
                range.segments.add(new Segment(from, until - from, Segment.UNKNOWN_SIZE));
                range.links.add(link + "file=" + file.id() + "&from=" + from + "&until=" + until + "&zero=" + zero);
            }
            previous = file;
        }
        range.endPeriod();
        if (range.periods.isEmpty()) {
            throw source.recording().nothingIn(source.range());
        }
        return new Presentation(
                new Layout("", "", null), SegmentFormat.TS, new Encryption.None(), range.periods, Window.ON_DEMAND);
    }

    private void endPeriod() {
        if (segments.isEmpty()) {
            return;
        }
        TrackTimeline track = new TrackTimeline(
                TRACK,
                TrackType.VIDEO,
                0,
                true,
                "",
                StreamInfo.Labels.NONE,
                null,
                null,
                Rational.MICROS,
                segments,
                List.of());
        long start = segments.get(0).start();
        periods.add(new PresentationPeriod(
                periods.size(),
                new PresentationPeriod.Timing(duration, track.end() - start, start, start),
                SegmentFiles.linked(nextNumber, links),
                new TrackSet(List.of(track)),
                Map.of()));
        nextNumber += segments.size();
        duration += track.end() - start;
        segments.clear();
        links.clear();
    }

    /** Returns where a file's segments begin, and where the last ends: at the first keyframe that the range does not need. */
    private static List<Long> cuts(RecordingFile file, TimeRange range) {
        RecordingReader.Contents contents = RecordingReader.contents(file);
        long first = contents.keyframeAtOrBefore(range.from());
        SegmentGrid grid = new SegmentGrid(TARGET);
        List<Long> cuts = new ArrayList<>(contents.keyframes().stream()
                .filter(time -> time >= first && time < range.until() && grid.startsSegment(time))
                .toList());
        cuts.add(contents.keyframes().stream()
                .filter(time -> time >= range.until())
                .findFirst()
                .orElse(contents.end()));
        return cuts;
    }
}
