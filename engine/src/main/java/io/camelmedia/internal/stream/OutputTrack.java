package io.camelmedia.internal.stream;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.StreamInfo;
import org.jspecify.annotations.Nullable;

/**
 * A track that a pipeline makes.
 *
 * @param source the input's stream that it is made from
 * @param frameRate the frame rate, for video
 */
public record OutputTrack(
        StreamInfo source,
        boolean copied,
        CodecParameters parameters,
        Rational timeBase,
        @Nullable Rational frameRate) {
    public TrackType type() {
        return source.type();
    }

    /** Returns the size that a viewer sees, for video. */
    public Size displaySize() {
        return parameters.videoFormat().displaySize(parameters.orientation());
    }

    /** Returns the same track with parameters of its own, which the caller owns. */
    public OutputTrack copy() {
        return new OutputTrack(source, copied, parameters.copy(), timeBase, frameRate);
    }
}
