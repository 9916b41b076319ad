package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.util.Objects;

/** The options {@code start} and {@code end} as times in the media, in microseconds. */
record MediaRange(long start, long end) {
    static MediaRange of(Options options) {
        long start = Objects.requireNonNullElse(options.parse("start", Values::duration), 0L);
        long end = Objects.requireNonNullElse(options.parse("end", Values::duration), Time.NEVER);
        if (end <= start) {
            throw Values.invalid("end", options.text("end", ""), "it must be after start");
        }
        return new MediaRange(start, end);
    }
}
