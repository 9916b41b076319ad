package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.clock.SegmentGrid;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Supplier;

/** Where every rung of a ladder gets its keyframes. It goes by time or count alone, so the rungs agree. */
public sealed interface Keyframes {
    /** Covers the rounding of times to microseconds and of source times to milliseconds. */
    long TOLERANCE = Time.MILLISECOND / 2;

    /** Returns a number that rises at each frame that must be a keyframe. */
    long period(long frameIndex, long time);

    /** Returns the most frames from one keyframe to the next. */
    int longestGop(Rational frameRate);

    /** Returns keyframes about every two seconds, with one on every segment boundary. */
    static Grid forSegments(long segmentDuration) {
        return new Grid(segmentDuration, (int) Math.max(1, Math.round(segmentDuration / (2.0 * Time.SECOND))));
    }

    /** Returns those of a copied rung's keyframes that begin its segments, and others at least a second apart. */
    static At following(List<Long> source, long end, long segmentDuration) {
        SegmentGrid grid = new SegmentGrid(segmentDuration);
        List<Long> chosen = new ArrayList<>();
        long longest = 0;
        for (long time : source) {
            long gap = chosen.isEmpty() ? 0 : time - chosen.get(chosen.size() - 1);
            if (grid.startsSegment(time) || gap >= Time.SECOND) {
                chosen.add(time);
                longest = Math.max(longest, gap);
            }
        }
        return new At(
                List.copyOf(chosen), Math.max(longest, chosen.isEmpty() ? 0 : end - chosen.get(chosen.size() - 1)));
    }

    private static int frames(double micros, Rational frameRate) {
        return (int) Math.max(1, Math.min(1_000_000, Math.ceil(micros * frameRate.value() / Time.SECOND - 0.001)));
    }

    /** The first frame of each of {@code count} equal parts of every {@code span}. */
    record Grid(long span, int count) implements Keyframes {
        public long interval() {
            return span / count;
        }

        @Override
        public long period(long frameIndex, long time) {
            return Math.floorDiv((time + TOLERANCE) * count, span);
        }

        @Override
        public int longestGop(Rational frameRate) {
            return Keyframes.frames((double) span / count, frameRate);
        }
    }

    /** One in so many frames. */
    record Every(int frames) implements Keyframes {
        @Override
        public long period(long frameIndex, long time) {
            return frameIndex / frames;
        }

        @Override
        public int longestGop(Rational frameRate) {
            return frames;
        }
    }

    /** At the given times, which are sorted. */
    record At(List<Long> times, long longestGap) implements Keyframes {
        @Override
        public long period(long frameIndex, long time) {
            int found = Collections.binarySearch(times, time + TOLERANCE);
            return found >= 0 ? found + 1 : -found - 1;
        }

        @Override
        public int longestGop(Rational frameRate) {
            // The rate may vary, and the encoder must never add a keyframe of its own.
            return Keyframes.frames(4.0 * longestGap, frameRate);
        }
    }

    /** On a grid that may become finer while a live stream runs. */
    record Changing(Supplier<Grid> grid) implements Keyframes {
        @Override
        public long period(long frameIndex, long time) {
            return grid.get().period(frameIndex, time);
        }

        @Override
        public int longestGop(Rational frameRate) {
            return grid.get().longestGop(frameRate);
        }
    }

    /** Where a live source has its own, each of which is added before its frame is decoded. */
    final class Following implements Keyframes {
        private static final int REMEMBERED = 256;
        private static final int NEVER_BY_COUNT = 1_000_000;
        private final NavigableSet<Long> times = new TreeSet<>();

        public synchronized void add(long time) {
            times.add(time);
            if (times.size() > REMEMBERED) {
                times.pollFirst();
            }
        }

        @Override
        public synchronized long period(long frameIndex, long time) {
            return Objects.requireNonNullElse(times.floor(time + TOLERANCE), -1L);
        }

        @Override
        public int longestGop(Rational frameRate) {
            return NEVER_BY_COUNT;
        }
    }
}
