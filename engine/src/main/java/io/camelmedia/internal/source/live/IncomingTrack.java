package io.camelmedia.internal.source.live;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.Adts;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.NalUnits;
import io.camelmedia.internal.base.format.StreamInfo;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Learns one stream's format by decoding a packet of it, and notices when it changes. AAC leaves it without ADTS headers. */
final class IncomingTrack implements AutoCloseable {
    private static final int PAST_PRIMING = 4;

    private final PacketReader reader;
    private final StreamInfo declared;
    private final Limits limits;
    private final String label;

    private final boolean intraOnly;

    private byte[] header;
    private @Nullable ByteBuffer sequence;
    private @Nullable CodecParameters parameters;
    private int samples;
    private int reorderDelay;
    private Rational sampleBase = Rational.ONE;
    private boolean stale = true;
    private int version;

    IncomingTrack(PacketReader reader, StreamInfo declared, Limits limits, String label) {
        this.reader = reader;
        this.declared = declared;
        this.limits = limits;
        this.label = label;
        try (CodecParameters stated = reader.parameters(declared.index())) {
            header = stated.header();
            intraOnly = stated.intraOnly();
        }
    }

    StreamInfo declared() {
        return declared;
    }

    boolean video() {
        return declared.type() == TrackType.VIDEO;
    }

    /** Returns a number that rises with each change of format. */
    int version() {
        return version;
    }

    /** Returns the format, once a packet has been admitted. It stays this track's. */
    CodecParameters parameters() {
        return Objects.requireNonNull(parameters);
    }

    /** Returns how many samples the first packet of audio held. */
    int samples() {
        return samples;
    }

    int reorderDelay() {
        return reorderDelay;
    }

    /** Returns how many of its own ticks a packet of audio lasts, and 0 for video. */
    long duration(Packet packet) {
        return video()
                ? 0
                : sampleBase.rescale(
                        declared.codec().contains("pcm_") ? parameters().samplesIn(packet.size()) : samples,
                        packet.timeBase());
    }

    /** Returns whether the packet can be used, which it cannot until the format is known. */
    boolean admit(Packet packet) {
        byte[] replaced = packet.takeParameters();
        if (replaced != null) {
            noteHeader(replaced);
        }
        stale |= packet.newFormat();
        if (!video() || intraOnly) {
            packet.markKeyframe();
        }
        if (declared.codec().equals("aac") && Adts.length(packet.data()) > 0) {
            noteHeader(Adts.trackHeader(packet.data()));
            packet.skip(Adts.length(packet.data()));
        } else if (packet.keyframe() && Set.of("h264", "hevc").contains(declared.codec())) {
            noteParameterSets(packet);
        }
        if (stale && packet.keyframe()) {
            learn(packet);
        }
        return !stale;
    }

    private void noteHeader(byte[] next) {
        stale |= !Arrays.equals(header, next);
        header = next;
    }

    private void noteParameterSets(Packet packet) {
        NalUnits units = new NalUnits(declared.codec(), header);
        NalUnits.Head head = units.head(packet.data());
        if (head.parameters() != null && !head.parameters().equals(sequence)) {
            sequence = head.parameters();
            stale = true;
            if (units.hasStartCodes()) {
                header = new byte[head.header().remaining()];
                head.header().get(header);
            }
        }
    }

    private void learn(Packet packet) {
        try (CodecParameters stated = reader.parameters(declared.index())) {
            stated.setHeader(header);
            try (Decoder decoder = new Decoder(stated, packet.timeBase(), 1, limits.maxDecoderPixels(), () -> {})) {
                List<Integer> decoded = new ArrayList<>();
                java.util.function.Consumer<Frame> count = frame -> {
                    try (frame) {
                        decoded.add(frame.samples());
                    }
                };
                // A decoder leaves out the priming of the encoder, which may be some or all of its first packets.
                for (int i = 0; i < (video() ? 1 : PAST_PRIMING); i++) {
                    decoder.decode(packet, count);
                }
                decoder.decode(null, count);
                if (decoder.metOversizeFrame()) {
                    throw limits.tooLarge(label, "very large pictures");
                }
                // A packet that is only a field, or that refreshes gradually, gives no frame and still tells the
                // format.
                if (!decoded.isEmpty() || decoder.knowsVideoFormat()) {
                    adopt(decoder.parameters(), decoded.isEmpty() ? 0 : Collections.max(decoded));
                }
            }
        }
    }

    private void adopt(CodecParameters learned, int samplesInPacket) {
        close();
        parameters = learned;
        samples = samplesInPacket;
        if (video()) {
            limits.checkSize(label, learned.videoFormat().size());
            reorderDelay = learned.reorderDelay();
        } else {
            sampleBase = learned.audioFormat().timeBase();
        }
        stale = false;
        version++;
    }

    @Override
    public void close() {
        if (parameters != null) {
            parameters.close();
        }
    }
}
