package io.camelmedia.internal.output.presentation;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.output.encryption.Encryption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Presentations for the writers' tests. Tracks count milliseconds, and their segments last 2 s from 100 ms on. */
public final class Presentations {
    public static final Layout LAYOUT = new Layout("my film/", "e", null);
    public static final Encryption CLEAR = new Encryption.None();
    public static final Encryption CENC =
            new Encryption.Cenc("ff".repeat(16), "00112233445566778899aabbccddeeff", null);
    public static final Instant START = Instant.parse("2026-01-01T12:00:00Z");
    private static final Rational MILLISECONDS = new Rational(1, 1000);

    private Presentations() {}

    private static List<Segment> segments(long... bytes) {
        return IntStream.range(0, bytes.length)
                .mapToObj(i -> new Segment(100 + 2000L * i, 2000, bytes[i]))
                .toList();
    }

    /** It has a keyframe each second. */
    public static TrackTimeline video(int height, int transfer, long... bytes) {
        return new TrackTimeline(
                "video-" + height,
                TrackType.VIDEO,
                0,
                false,
                "avc1.64001f",
                StreamInfo.Labels.NONE,
                new TrackTimeline.Video(
                        new Size(2 * height, height), new Rational(30000, 1001), new Colour(1, transfer, 1, false)),
                null,
                MILLISECONDS,
                segments(bytes),
                IntStream.range(0, 2 * bytes.length)
                        .mapToObj(i -> new IFrame(100 + 1000L * i, i / 2 + 1, i % 2 * 500, 100))
                        .toList());
    }

    public static TrackTimeline audio(int source, StreamInfo.Labels labels, long... bytes) {
        return new TrackTimeline(
                "audio-" + source,
                TrackType.AUDIO,
                source,
                false,
                "mp4a.40.2",
                labels,
                null,
                new AudioFormat(48000, 2, "stereo", "fltp"),
                MILLISECONDS,
                segments(bytes),
                List.of());
    }

    public static TrackTimeline subtitles(StreamInfo.Labels labels) {
        return new TrackTimeline(
                "subtitles",
                TrackType.SUBTITLE,
                9,
                false,
                "wvtt",
                labels,
                null,
                null,
                MILLISECONDS,
                List.of(new Segment(0, 6000, 75)),
                List.of());
    }

    public static Presentation onDemand(Encryption encryption, TrackTimeline... tracks) {
        return Presentation.onDemand(LAYOUT, SegmentFormat.CMAF, encryption, 100 * Time.MILLISECOND, List.of(tracks));
    }

    /** A live stream that begins at {@link #START}, and whose audio tracks are {@code audio-1} and so on. */
    public static final class Live {
        public final LiveWindow window;
        public final LiveParts parts = new LiveParts();
        private final Encryption encryption;
        private LiveState.Period period;
        private long now = START.toEpochMilli();
        private long time;

        public Live(Encryption encryption, long depth) {
            this.encryption = encryption;
            window = new LiveWindow(
                    new PackageSpec(true, true, SegmentFormat.CMAF, 2 * Time.SECOND, null, false, false, encryption),
                    new LiveSpec(depth, 0, 1, null, Path.of("unused"), Duration.ZERO));
        }

        /** Begins a period after a pause. */
        public Live period(int pauseSeconds, int tracks) {
            now += 1000L * pauseSeconds;
            time = 100;
            period = window.newPeriod(
                    IntStream.rangeClosed(1, tracks)
                            .mapToObj(i -> LiveState.Track.of(audio(i, StreamInfo.Labels.NONE), 64_000))
                            .toList(),
                    now,
                    time * Time.MILLISECOND);
            return this;
        }

        /** Adds a segment of each size to each track. */
        public Live add(long... sizes) {
            for (long bytes : sizes) {
                List<Segment> cells = new ArrayList<>();
                period.tracks().forEach(track -> cells.add(new Segment(time, 2000, bytes)));
                time += 2000;
                now += 2000;
                int number = window.nextNumber();
                String key = encryption instanceof Encryption.Aes128 aes ? "e/" + aes.keyOf(number) + ".key" : null;
                window.add(period, new LiveState.Row(number, key, cells), 2, now);
            }
            return this;
        }

        public Presentation presentation() {
            return window.presentation(LAYOUT, parts, now);
        }
    }
}
