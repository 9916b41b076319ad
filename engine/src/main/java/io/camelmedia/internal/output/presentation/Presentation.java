package io.camelmedia.internal.output.presentation;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.encryption.Encryption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Everything that the manifests say at one moment, of a file, a live stream or a range of a recording. It is immutable, so any
 * thread may write manifests from it.
 *
 * @param periods those in the window, oldest first; at least one
 */
public record Presentation(
        Layout layout, SegmentFormat format, Encryption encryption, List<PresentationPeriod> periods, Window window) {
    /** A live stream's bit rates are measured over this many of its newest segments. */
    private static final int MEASURED_SEGMENTS = 30;

    public Presentation {
        periods = List.copyOf(periods);
    }

    /**
     * Returns video on demand of one period.
     *
     * @param mediaStart the time in the segments at which it begins, in microseconds
     */
    public static Presentation onDemand(
            Layout layout, SegmentFormat format, Encryption encryption, long mediaStart, List<TrackTimeline> tracks) {
        int segments =
                tracks.stream().mapToInt(track -> track.segments().size()).max().orElse(0);
        List<String> keys = encryption instanceof Encryption.Aes128 aes
                ? IntStream.rangeClosed(1, segments)
                        .mapToObj(number -> layout.key(aes.keyOf(number)))
                        .toList()
                : List.of();
        TrackSet set = new TrackSet(tracks);
        long end = set.media().mapToLong(TrackTimeline::end).max().orElse(mediaStart);
        PresentationPeriod period = new PresentationPeriod(
                0,
                new PresentationPeriod.Timing(0, end - mediaStart, mediaStart, Time.NONE),
                SegmentFiles.numbered(1, "", keys),
                set,
                Map.of());
        return new Presentation(layout, format, encryption, List.of(period), Window.ON_DEMAND);
    }

    public PresentationPeriod newest() {
        return periods.get(periods.size() - 1);
    }

    /** Returns where the newest period ends on the presentation's timeline, in microseconds. */
    public long duration() {
        return newest().timing().start() + newest().timing().duration();
    }

    /** Returns the tracks that a master playlist offers: the newest period's, with the segments that give their bit rates. */
    public TrackSet tracks() {
        TrackSet tracks = newest().tracks();
        return window.updates() == null
                ? tracks
                : new TrackSet(tracks.all().stream()
                        .map(track -> track.last(MEASURED_SEGMENTS))
                        .toList());
    }

    /** Returns the number that a live stream's next segment will have. */
    public int nextNumber() {
        return newest().files().firstNumber()
                + newest().tracks().all().get(0).segments().size();
    }

    /** Returns the target duration of a track's playlist, in seconds. A live one does not fall as segments leave the window. */
    public int targetDuration(String id) {
        Window.Updates updates = window.updates();
        if (updates != null) {
            return updates.targetDuration();
        }
        return periods.stream()
                .map(PresentationPeriod::tracks)
                .flatMap(tracks -> tracks.find(id).map(tracks::targetDuration).stream())
                .reduce(1, Math::max);
    }

    /** Returns the duration of the longest video or audio segment, in seconds. */
    public double longestSegment() {
        return periods.stream()
                .flatMap(period -> period.tracks().media())
                .mapToDouble(TrackTimeline::longestSegment)
                .max()
                .orElse(0);
    }
}
