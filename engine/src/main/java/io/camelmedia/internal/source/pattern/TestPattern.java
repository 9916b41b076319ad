package io.camelmedia.internal.source.pattern;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;

/**
 * A moving pattern with a tone, as H.264 and AAC, made as it is read.
 *
 * @param duration microseconds, or {@link Time#NEVER}
 */
public record TestPattern(Size size, Rational frameRate, long bitRate, long duration) implements Source {
    /** Reading it means encoding it. */
    @Override
    public boolean describedExactly() {
        return true;
    }

    @Override
    public String label() {
        return "the test pattern";
    }

    @Override
    public SourceReader open(Limits limits, Runnable checkpoint) {
        limits.checkSize(label(), size);
        limits.checkDuration(label(), duration);
        return SourceReader.of(new TestPatternReader(this, checkpoint));
    }

    @Override
    public String fingerprint() {
        return toString();
    }
}
