package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.TrackSink;

/** Passes an audio track's packets on as they are, with times exact to the sample where the container rounded them. */
public final class AudioCopier implements TrackWorker {
    private static final long ROUNDING = 2 * Time.MILLISECOND;

    private final CodecParameters parameters;
    private final Rational timeBase;
    private final TrackSink sink;
    private final boolean trimmed;
    private long expected = Time.NONE;

    /**
     * The parameters stay the caller's, and must stay open.
     *
     * @param trimmed whether what lies before zero was cut away, and so is no encoder's priming
     */
    public AudioCopier(StreamInfo stream, CodecParameters parameters, boolean trimmed, TrackSink sink) {
        this.parameters = parameters;
        this.timeBase = stream.requireAudio().timeBase();
        this.trimmed = trimmed;
        this.sink = sink;
        sink.declare(new OutputTrack(stream, true, parameters.copy(), timeBase, null));
    }

    @Override
    public void accept(Packet packet) {
        packet.rescale(timeBase);
        long rounding = timeBase.fromMicros(ROUNDING);
        int samples = parameters.samplesIn(packet.size());
        if (samples > 0 && (packet.duration() == 0 || Math.abs(samples - packet.duration()) <= rounding)) {
            packet.setDuration(samples);
        }
        long pts = expected != Time.NONE && Math.abs(packet.pts() - expected) <= rounding ? expected : packet.pts();
        boolean overlaps = pts + packet.duration() / 2 < expected;
        if (overlaps || (trimmed && pts + packet.duration() <= 0) || (packet.hidden() && pts > 0)) {
            packet.close();
            return;
        }
        packet.setTimes(pts, pts);
        expected = pts + packet.duration();
        sink.write(packet);
    }
}
