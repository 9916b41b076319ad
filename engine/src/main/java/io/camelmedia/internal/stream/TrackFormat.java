package io.camelmedia.internal.stream;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.base.format.AudioFormat;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a container is told of a track. While it is equal, one period can follow another with no word to the reader.
 *
 * @param audio null for any other type of track
 * @param header the codec's own parameters
 */
public record TrackFormat(String codec, @Nullable AudioFormat audio, ByteBuffer header) {
    static TrackFormat of(OutputTrack track) {
        CodecParameters parameters = track.parameters();
        return new TrackFormat(
                parameters.codec(),
                track.type() == TrackType.AUDIO ? parameters.audioFormat() : null,
                ByteBuffer.wrap(parameters.header()));
    }

    /** Returns whether they differ in their headers at most, which a packet can replace. No container lets a track change the rest. */
    public boolean compatibleWith(TrackFormat other) {
        return codec.equals(other.codec) && Objects.equals(audio, other.audio);
    }
}
