package io.camelmedia.internal.stream;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A part of a stream within which the tracks and their formats are fixed. Its packets count their times from its own zero. It owns
 * its tracks' parameters.
 *
 * @param format the container that it came in
 * @param tracks video first, unless a {@link SourceReader} gives them. There and in a feed, each one's source describes the track
 *     itself, and has its place as its index
 * @param ladder whether its video tracks are renditions of one video
 * @param start where its zero lies on the stream's {@link Timeline}, in microseconds
 * @param wallClock when its zero was live, in microseconds since 1970, or {@link Time#NONE} for a file
 */
public record Period(String format, List<OutputTrack> tracks, boolean ladder, long start, long wallClock, LeadIn leadIn)
        implements AutoCloseable {
    /** Makes one that begins its stream, with nothing before its zero. */
    public Period(String format, List<OutputTrack> tracks, boolean ladder, long wallClock) {
        this(format, tracks, ladder, 0, wallClock, LeadIn.NONE);
    }

    /** Makes the only period of streams that are described already, and takes over the parameters that the function gives. */
    public static Period of(String format, List<StreamInfo> streams, Function<StreamInfo, CodecParameters> parameters) {
        return new Period(
                format,
                streams.stream()
                        .map(stream -> track(stream, parameters.apply(stream)))
                        .toList(),
                false,
                Time.NONE);
    }

    /** Makes a track of a stream as it is stored, and takes over the parameters. */
    public static OutputTrack track(StreamInfo stream, CodecParameters parameters) {
        StreamInfo.Video video = stream.video();
        return new OutputTrack(stream, true, parameters, stream.timeBase(), video == null ? null : video.frameRate());
    }

    /** Describes a track that counts its times as MPEG does, or in samples if it has no frame rate. It takes over the parameters. */
    public static OutputTrack track(
            int index, CodecParameters parameters, @Nullable Rational frameRate, StreamInfo.Labels labels) {
        Rational timeBase = frameRate == null ? parameters.audioFormat().timeBase() : Rational.MPEG_CLOCK;
        return track(index, parameters, timeBase, frameRate, labels, true);
    }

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

    public List<StreamInfo> streams() {
        return tracks.stream().map(OutputTrack::source).toList();
    }

    public Probe probe() {
        return new Probe(new PacketReader.Container(format, Time.NONE, false, true), streams());
    }

    /** Returns whether its video is uncompressed: each frame stands alone, and a second of them is very large. */
    public boolean uncompressed() {
        return tracks.get(0).source().codec().equals(Uncompressed.VIDEO);
    }

    /** Returns the formats of its tracks, as values that outlive it. */
    public List<TrackFormat> formats() {
        return tracks.stream().map(TrackFormat::of).toList();
    }

    /** Returns a copy that was live so many microseconds later. */
    public Period from(long time) {
        return new Period(
                format, copies(tracks), ladder, start, wallClock == Time.NONE ? wallClock : wallClock + time, leadIn);
    }

    /** Returns a copy with only some of the tracks, which keep their indices. */
    public Period with(List<OutputTrack> kept) {
        return new Period(format, copies(kept), ladder, start, wallClock, leadIn);
    }

    /** Returns the same period at a place on a timeline. The two share their parameters, so only one is closed. */
    public Period at(long place, LeadIn before) {
        return new Period(format, tracks, ladder, place, wallClock, before);
    }

    private static List<OutputTrack> copies(List<OutputTrack> tracks) {
        return tracks.stream().map(OutputTrack::copy).toList();
    }

    @Override
    public void close() {
        tracks.forEach(track -> track.parameters().close());
    }
}
