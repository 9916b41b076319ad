package io.camelmedia.internal.source.live;

import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.format.AudioFormat;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Encodes silence that can stand between the packets of a track. */
final class Silence {
    private static final Logger LOG = LoggerFactory.getLogger(Silence.class);
    private static final Map<String, String> ENCODERS = Map.of("opus", "libopus", "mp3", "libmp3lame");
    private static final int AAC_SAMPLES = 1024;
    private static final int WARM_UP_FRAMES = 6;

    private Silence() {}

    /** Returns one packet of so many samples in the track's time base, or null if the codec cannot be encoded so. */
    static @Nullable Packet packet(CodecParameters track, int samples) {
        EncoderInfo encoder = EncoderInfo.find(ENCODERS.getOrDefault(track.codec(), track.codec()))
                .orElse(null);
        if (encoder == null || encoder.formats().isEmpty()) {
            return null;
        }
        AudioFormat audio = track.audioFormat();
        // HE-AAC is plain AAC at half the rate, with more that may be left out.
        boolean aac = track.codec().equals("aac");
        int rate = aac && samples == 2 * AAC_SAMPLES ? audio.sampleRate() / 2 : audio.sampleRate();
        AudioFormat format = new AudioFormat(
                rate, audio.channels(), audio.layout(), encoder.formats().get(0));
        Map<String, String> options = track.codec().equals("mp3") ? Map.of("reservoir", "0") : Map.of();
        Deque<Packet> packets = new ArrayDeque<>();
        try (Encoder open = Encoder.audio(new Encoder.Settings(encoder.name(), options, true), format)) {
            int size = open.frameSize() == 0 ? samples : open.frameSize();
            for (long i = 0; i < WARM_UP_FRAMES && (long) size * audio.sampleRate() == (long) samples * rate; i++) {
                try (Frame frame = Frame.silence(format, size)) {
                    frame.setTime(i * size, size, format.timeBase());
                    open.encode(frame, packets::add);
                }
            }
            Packet last = packets.pollLast();
            if (last != null) {
                last.rescale(audio.timeBase());
            }
            return last;
        } catch (AvException e) {
            LOG.debug("Gaps in {} cannot be filled: {}", track.codec(), e.getMessage());
            return null;
        } finally {
            packets.forEach(Packet::close);
        }
    }
}
