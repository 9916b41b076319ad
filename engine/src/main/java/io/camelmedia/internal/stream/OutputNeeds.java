package io.camelmedia.internal.stream;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an output asks of the stages before it, where the route leaves them a choice.
 *
 * @param videoCodec the codec to use if the route names none, or null if the output takes no video
 * @param audioCodec likewise for audio
 * @param subtitleEncoder the text format that it takes, or null for none
 * @param segmentDuration microseconds, or 0 if the output is not cut into segments
 * @param pushed whether it goes to a server, whose viewers need frequent keyframes and a steady bit rate
 * @param broadcast whether its readers expect television's rates: audio at 48 kHz, and one of {@link #BROADCAST_RATES}
 * @param stereo whether its readers take no more than two channels
 */
public record OutputNeeds(
        @Nullable String videoCodec,
        @Nullable String audioCodec,
        @Nullable String subtitleEncoder,
        boolean globalHeader,
        long segmentDuration,
        boolean pushed,
        boolean broadcast,
        boolean stereo) {
    /** The frame rates of MPEG-2, in rising order. */
    public static final List<Rational> BROADCAST_RATES = List.of(
            new Rational(24_000, 1001),
            new Rational(24, 1),
            new Rational(25, 1),
            new Rational(30_000, 1001),
            new Rational(30, 1),
            new Rational(50, 1),
            new Rational(60_000, 1001),
            new Rational(60, 1));

    public OutputNeeds(
            @Nullable String videoCodec,
            @Nullable String audioCodec,
            @Nullable String subtitleEncoder,
            boolean globalHeader,
            long segmentDuration) {
        this(videoCodec, audioCodec, subtitleEncoder, globalHeader, segmentDuration, false, false, false);
    }

    /** Returns whether players will stream it: it then takes a whole ladder, capped bit rates and tracks of one length. */
    public boolean adaptive() {
        return segmentDuration > 0;
    }

    public boolean takes(TrackType type) {
        return switch (type) {
            case VIDEO -> videoCodec != null;
            case AUDIO -> audioCodec != null;
            case SUBTITLE -> subtitleEncoder != null;
            case IMAGE, DATA -> false;
        };
    }
}
