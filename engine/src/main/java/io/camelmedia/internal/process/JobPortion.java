package io.camelmedia.internal.process;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.transcode.CopiedRung;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.TrackRange;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which of a job's output one run of the pipeline makes. */
public interface JobPortion {
    JobPortion ALL = new JobPortion() {};

    /** Returns whether it makes the encoded video of a stream, or else whatever other track comes from it. */
    default boolean makes(StreamInfo source, boolean encodedVideo) {
        return true;
    }

    /** Returns how much it makes of the track at this place among those that it makes. */
    default TrackRange span(int track) {
        return TrackRange.ALL;
    }

    /** Returns the time from which it needs no input. */
    default long horizon() {
        return Time.NEVER;
    }

    /** Returns the video streams that are rungs themselves, by their index, or null if that has yet to be found out. */
    default @Nullable Map<Integer, CopiedRung> copies() {
        return null;
    }

    /** Every track, each from its own time on. */
    record RemainingTracks(List<TrackRange> spans) implements JobPortion {
        @Override
        public TrackRange span(int track) {
            return track < spans.size() ? spans.get(track) : TrackRange.ALL;
        }
    }

    /** The first moments of every track. */
    record Opening(long horizon, Map<Integer, CopiedRung> copies) implements JobPortion {}

    /** All of the tracks that are not cut into chunks: audio, subtitles and copied video. */
    record UnchunkedTracks(Map<Integer, CopiedRung> copies) implements JobPortion {
        @Override
        public boolean makes(StreamInfo source, boolean encodedVideo) {
            return !encodedVideo;
        }
    }

    /**
     * Some segments of the encoded rungs of one video stream.
     *
     * @param skip how far into the media the output's zero lies
     * @param anchor as in an {@link EncodeRange}
     */
    record Chunk(
            int stream,
            long skip,
            long anchor,
            SeekPoint entry,
            TrackRange span,
            long horizon,
            Map<Integer, CopiedRung> copies)
            implements JobPortion {
        @Override
        public boolean makes(StreamInfo source, boolean encodedVideo) {
            return encodedVideo && source.index() == stream;
        }

        @Override
        public TrackRange span(int track) {
            return span;
        }
    }
}
