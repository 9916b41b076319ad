package io.camelmedia.internal.base.format;

import io.camelmedia.internal.base.Rational;

/** The layout of decoded audio, with FFmpeg's names for the channel layout and the sample format. */
public record AudioFormat(int sampleRate, int channels, String layout, String sampleFormat) {
    public Rational timeBase() {
        return new Rational(1, sampleRate);
    }
}
