package io.camelmedia.internal.output.presentation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Json;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code live.json}: all that a stream needs to go on in the same manifests after a restart. Times of day
 * are milliseconds since 1970.
 *
 * @param version rises only with a change that an older reader would misread
 * @param settings the options that cannot change within one playlist
 * @param availabilityStart time zero of the MPD
 * @param nextNumber that of the next segment, from 1
 * @param nextPeriod how many periods there have been
 * @param expiring files that no manifest lists any more
 */
public record LiveState(
        int version,
        String settings,
        String edition,
        long updated,
        long availabilityStart,
        int targetDuration,
        int nextNumber,
        long nextPeriod,
        boolean ended,
        List<Period> periods,
        List<Expiry> expiring) {
    static final int VERSION = 1;
    private static final Pattern WORD = Pattern.compile("[a-z0-9-]{1,40}");
    private static final Pattern FILE = Pattern.compile("([a-z0-9-]{1,40}/){1,2}[a-z0-9-]{1,40}\\.[a-z0-9]{1,4}");

    /**
     * A {@link PresentationPeriod} as it is stored.
     *
     * @param tag what the names of its files begin with
     * @param mediaStart the time in its segments at which it begins, in microseconds
     */
    public record Period(long index, String tag, long wallClock, long mediaStart, List<Track> tracks, List<Row> rows) {
        /** Returns the time of day at which its newest segment ends. */
        public long end() {
            long end = tracks.get(0)
                    .timeBase()
                    .toMicros(rows.get(rows.size() - 1).cells.get(0).end());
            return wallClock + Math.round((end - mediaStart) / 1000.0);
        }

        public long duration(Row row) {
            return tracks.get(0).timeBase().toMicros(row.cells.get(0).duration());
        }

        public String initSegment() {
            return tag + "-" + Layout.INIT;
        }

        public String segment(Row row, SegmentFormat format) {
            return tag + "-" + Layout.segment(row.number, format);
        }

        /** Returns it as the manifests describe it. It takes the stream's folder, which the paths of keys begin with. */
        PresentationPeriod listed(long availabilityStart, String folder) {
            return new PresentationPeriod(
                    index,
                    new PresentationPeriod.Timing(
                            (wallClock - availabilityStart) * Time.MILLISECOND,
                            (end() - wallClock) * Time.MILLISECOND,
                            mediaStart,
                            wallClock * Time.MILLISECOND),
                    SegmentFiles.numbered(
                            rows.get(0).number,
                            tag + "-",
                            rows.stream()
                                    .filter(row -> row.key != null)
                                    .map(row -> folder + row.key)
                                    .toList()),
                    new TrackSet(timelines(rows)),
                    tracks.stream().collect(Collectors.toMap(Track::id, Track::bandwidth)));
        }

        /** Returns its tracks, each with the segments of these rows. */
        List<TrackTimeline> timelines(List<Row> of) {
            return IntStream.range(0, tracks.size())
                    .mapToObj(i -> tracks.get(i)
                            .timeline(of.stream().map(row -> row.cells.get(i)).toList()))
                    .toList();
        }
    }

    /**
     * A segment of each track; one of no bytes is a gap.
     *
     * @param key the path of its AES-128 key from the stream's folder in the key sink
     */
    public record Row(int number, @Nullable String key, List<Segment> cells) {}

    /** A file to delete, by its path from the stream's folder. */
    public record Expiry(String path, long due) {}

    /** A rendition. What does not apply to its type is 0. */
    public record Track(
            String id,
            int source,
            boolean copied,
            String codecs,
            @Nullable String language,
            @Nullable String title,
            boolean preferred,
            int timescale,
            long bandwidth,
            int width,
            int height,
            int frames,
            int perSeconds,
            int transfer,
            int sampleRate,
            int channels) {
        public static Track of(TrackTimeline track, long bandwidth) {
            TrackTimeline.Video video = track.video();
            AudioFormat audio = track.audio();
            Size size = video == null ? new Size(0, 0) : video.size();
            return new Track(
                    track.id(),
                    track.source(),
                    track.copied(),
                    track.codecs(),
                    track.labels().language(),
                    track.labels().title(),
                    track.labels().preferred(),
                    track.timeBase().den(),
                    bandwidth,
                    size.width(),
                    size.height(),
                    video == null ? 0 : video.frameRate().num(),
                    video == null ? 0 : video.frameRate().den(),
                    video == null ? 0 : video.colour().transfer(),
                    audio == null ? 0 : audio.sampleRate(),
                    audio == null ? 0 : audio.channels());
        }

        public Rational timeBase() {
            return new Rational(1, timescale);
        }

        public TrackType type() {
            return width > 0 ? TrackType.VIDEO : TrackType.AUDIO;
        }

        TrackTimeline timeline(List<Segment> segments) {
            return new TrackTimeline(
                    id,
                    type(),
                    source,
                    copied,
                    codecs,
                    new StreamInfo.Labels(language, title, preferred, false),
                    width > 0
                            ? new TrackTimeline.Video(
                                    new Size(width, height),
                                    new Rational(frames, perSeconds),
                                    new Colour(Colour.UNSPECIFIED, transfer, Colour.UNSPECIFIED, false))
                            : null,
                    width > 0 ? null : new AudioFormat(sampleRate, channels, "", ""),
                    timeBase(),
                    segments,
                    List.of());
        }
    }

    public byte[] render() {
        return Json.write(this).getBytes(UTF_8);
    }

    /** Reads a stored state, and returns nothing if it is damaged. Its names become paths to delete, so each is checked. */
    public static Optional<LiveState> parse(ByteBuffer stored) {
        try {
            LiveState state =
                    Json.read(UTF_8.decode(stored).toString(), LiveState.class).orElseThrow();
            boolean valid = state.version == VERSION
                    && state.nextNumber > 0
                    && WORD.matcher(state.edition).matches()
                    && state.expiring.stream()
                            .allMatch(expiry -> FILE.matcher(expiry.path).matches())
                    && state.periods.stream().allMatch(state::valid);
            return valid ? Optional.of(state) : Optional.empty();
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    private boolean valid(Period period) {
        boolean keyed = String.valueOf(settings).contains(" aes-128 ");
        return WORD.matcher(period.tag).matches()
                && period.end() >= period.wallClock
                && period.listed(0, "").tracks().all().stream()
                        .allMatch(track -> WORD.matcher(track.id()).matches())
                && period.rows.stream()
                        .allMatch(row ->
                                row.key == null ? !keyed : FILE.matcher(row.key).matches());
    }
}
