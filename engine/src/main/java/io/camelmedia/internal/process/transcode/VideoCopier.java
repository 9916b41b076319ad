package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.TrackSink;

/** Passes a video track's packets on as they are. */
public final class VideoCopier implements TrackWorker {
    private final String label;
    private final TrackSink sink;
    private boolean shownAny;
    private boolean cut;

    /** The parameters stay the caller's. */
    public VideoCopier(String label, StreamInfo stream, CodecParameters parameters, TrackSink sink) {
        this.label = label;
        this.sink = sink;
        sink.declare(new OutputTrack(
                stream,
                true,
                parameters.copy(),
                stream.timeBase(),
                stream.requireVideo().frameRate()));
    }

    @Override
    public void accept(Packet packet) {
        // A hidden keyframe after frames were shown is where an edit ends.
        cut |= shownAny && packet.hidden() && packet.keyframe();
        shownAny |= !packet.hidden();
        if (!cut && packet.pts() != Time.NONE) {
            sink.write(packet);
            return;
        }
        try (packet) {
            if (!packet.hidden()) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.UNSUPPORTED,
                        "The video of " + label + " cannot be copied, because "
                                + (cut
                                        ? "its edit list cuts between keyframes"
                                        : "its container stores no presentation times")
                                + "; encode it with ffmpeg:transcode");
            }
        }
    }
}
