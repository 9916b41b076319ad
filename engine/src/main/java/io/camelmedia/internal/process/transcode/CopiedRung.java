package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.stream.TrackRange;

/**
 * What the encoded rungs must know of the source, when it is a rung itself.
 *
 * @param bitRate its average
 * @param keyframes those of its own that they follow
 */
public record CopiedRung(long bitRate, Keyframes.At keyframes) {
    /** Returns the same with only the keyframes in a span. */
    public CopiedRung within(TrackRange span) {
        return new CopiedRung(
                bitRate,
                new Keyframes.At(
                        keyframes.times().stream().filter(span::contains).toList(), keyframes.longestGap()));
    }
}
