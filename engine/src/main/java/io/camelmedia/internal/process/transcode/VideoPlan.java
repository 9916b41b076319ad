package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.FrameProcessor;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.stream.clock.SegmentGrid;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What to make of one video track.
 *
 * @param copy whether the source's packets are a rendition too. The encoded ones then keep the source's timestamps,
 *     and otherwise get a constant frame rate
 * @param rungs the renditions to encode, largest first
 * @param keyframes null leaves them to the encoder
 */
public record VideoPlan(
        boolean copy,
        List<Rung> rungs,
        String codec,
        String pixelFormat,
        Rational frameRate,
        @Nullable String filter,
        @Nullable FrameProcessor processor,
        @Nullable Keyframes keyframes,
        int decoderThreads) {

    /** Returns the times at which the encoded rungs will begin segments, from their first frame to before an end. It knows of no filter. */
    public List<Long> segmentStarts(long first, long end, long segmentDuration) {
        Keyframes forced = Objects.requireNonNull(keyframes);
        Rational tick = frameRate.inverse();
        LongStream candidates = forced instanceof Keyframes.At at
                ? at.times().stream().mapToLong(Long::longValue)
                : LongStream.range(1, tick.fromMicros(end) + 1)
                        .filter(slot -> forced.period(slot, tick.toMicros(slot))
                                > forced.period(slot - 1, tick.toMicros(slot - 1)))
                        .map(tick::toMicros);
        SegmentGrid grid = new SegmentGrid(segmentDuration);
        return LongStream.concat(LongStream.of(first), candidates.filter(time -> time > first && time < end))
                .filter(time -> grid.startsSegment(Rational.MPEG_CLOCK.toMicros(Rational.MPEG_CLOCK.fromMicros(time))))
                .boxed()
                .toList();
    }

    /** One rendition to encode. */
    public record Rung(Size size, Encoder.Settings settings) {}
}
