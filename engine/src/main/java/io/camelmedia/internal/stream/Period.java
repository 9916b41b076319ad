package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of a live stream that has one format and no break. It begins at time zero, on a keyframe of its first track.
 * It owns its tracks' parameters.
 *
 * @param tracks video first; each one's source describes the track itself, and has its place as its index
 * @param ladder whether its video tracks are renditions of one picture
 * @param wallClock when time zero was live, in microseconds since 1970
 */
public record Period(String format, List<OutputTrack> tracks, boolean ladder, long wallClock) implements AutoCloseable {
    /** Describes a track by its parameters, which the result takes over. */
    public static OutputTrack track(
            int index,
            CodecParameters parameters,
            Rational timeBase,
            @Nullable Rational frameRate,
            StreamInfo.Labels labels,
            boolean copied) {
        return new OutputTrack(
                parameters.describe(index, timeBase, frameRate, labels), copied, parameters, timeBase, frameRate);
    }

    public Probe probe() {
        return new Probe(
                new PacketReader.Container(format, Time.NONE, false, true),
                tracks.stream().map(OutputTrack::source).toList());
    }

    /** Returns whether its pictures are uncompressed: each stands alone, and a second of them is very large. */
    public boolean uncompressed() {
        return tracks.get(0).source().codec().equals(Uncompressed.VIDEO);
    }

    /** Returns a copy that begins so many microseconds later. */
    public Period from(long time) {
        return with(tracks, time);
    }

    /** Returns a copy with only some of the tracks, which keep their indices. */
    public Period with(List<OutputTrack> kept, long time) {
        return new Period(format, kept.stream().map(OutputTrack::copy).toList(), ladder, wallClock + time);
    }

    @Override
    public void close() {
        tracks.forEach(track -> track.parameters().close());
    }
}
