package io.camelmedia.internal.source.live;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One audio track of a period, kept unbroken to the sample: players stall on a gap, and an overlap would move the audio
 * against the video. Gaps get silence, where FFmpeg can encode it in the track's codec.
 */
final class ContinuousAudio implements AutoCloseable {
    /** Drift that is taken for jitter in the timestamps. */
    private static final long TOLERANCE = 30 * Time.MILLISECOND;

    private final CodecParameters parameters;
    private final StreamInfo.Labels labels;
    private final int samples;
    private final Rational timeBase;
    private final boolean sized;
    private @Nullable Packet silence;
    private boolean silenceTried;
    private long next = Time.NONE;

    /**
     * Takes over the parameters.
     *
     * @param samples how many a packet holds
     */
    ContinuousAudio(CodecParameters parameters, int samples, StreamInfo.Labels labels) {
        this.parameters = parameters;
        this.samples = samples;
        this.labels = labels;
        timeBase = parameters.audioFormat().timeBase();
        sized = parameters.codec().contains("pcm_");
    }

    /** Returns a track for AAC that a source has announced and not yet sent, in the format that it most likely has. */
    static ContinuousAudio promised(StreamInfo.Labels labels) {
        try (Encoder encoder = Encoder.audio(
                new Encoder.Settings("aac", Map.of(), true), new AudioFormat(48_000, 2, "stereo", "fltp"))) {
            return new ContinuousAudio(encoder.parameters(), encoder.frameSize(), labels);
        }
    }

    ContinuousAudio afresh() {
        return new ContinuousAudio(parameters.copy(), samples, labels);
    }

    OutputTrack track(int index) {
        return Period.track(index, parameters.copy(), null, labels);
    }

    boolean fits(IncomingTrack track) {
        return track.parameters().codec().equals(parameters.codec())
                && track.parameters().audioFormat().equals(parameters.audioFormat())
                && (sized || track.samples() == samples);
    }

    /** Takes over a packet, and passes it on unless its time has been filled. */
    void accept(Packet packet, java.util.function.Consumer<Packet> out) {
        packet.rescale(timeBase);
        long duration = sized ? parameters.samplesIn(packet.size()) : samples;
        long tolerance = Math.max(timeBase.fromMicros(TOLERANCE), duration / 2);
        long pts = packet.pts();
        if (pts < 0 || (next != Time.NONE && pts < next - tolerance)) {
            packet.close();
            return;
        }
        if (pts > Math.max(0, next) + tolerance) {
            fill(pts, out);
        }
        next = next != Time.NONE && Math.abs(pts - next) <= tolerance ? next : pts;
        send(packet, duration, out);
    }

    /** Fills the track with silence up to a time, in microseconds. */
    void fillUntil(long time, java.util.function.Consumer<Packet> out) {
        fill(timeBase.fromMicros(time), out);
    }

    private void fill(long until, java.util.function.Consumer<Packet> out) {
        if (until - Math.max(0, next) <= samples / 2) {
            return;
        }
        Packet quiet = silence();
        if (quiet != null) {
            long duration = sized ? parameters.samplesIn(quiet.size()) : samples;
            // The first silence is placed so that it ends just where the audio begins.
            next = next == Time.NONE ? until % duration : next;
            while (until - next > duration / 2) {
                send(quiet.share(), duration, out);
            }
        }
    }

    private void send(Packet packet, long duration, java.util.function.Consumer<Packet> out) {
        packet.setTimes(next, next);
        packet.setDuration(duration);
        next += duration;
        out.accept(packet);
    }

    private @Nullable Packet silence() {
        if (!silenceTried) {
            silenceTried = true;
            silence = Silence.packet(parameters, samples);
        }
        return silence;
    }

    @Override
    public void close() {
        parameters.close();
        if (silence != null) {
            silence.close();
        }
    }
}
