package io.camelmedia.internal.base.format;

import java.nio.ByteBuffer;
import java.util.List;

/** The header that each AAC packet has in a transport stream (ISO/IEC 14496-3, 1.A.2), where other containers have one for the track. */
public final class Adts {
    private static final List<Integer> RATES = List.of(
            96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8_000, 7_350);
    private static final int LOW_COMPLEXITY = 2;

    private Adts() {}

    /** Returns the length of a packet's header, or 0 if it has none. */
    public static int length(ByteBuffer packet) {
        if (packet.remaining() < 10 || (packet.getShort(0) & 0xFFF6) != 0xFFF0) {
            return 0;
        }
        return (packet.get(1) & 1) == 0 ? 9 : 7;
    }

    /** Returns the track's header that says the same as a packet's. */
    public static byte[] trackHeader(ByteBuffer packet) {
        int bits = packet.getShort(2);
        return trackHeader((bits >> 14 & 3) + 1, bits >> 10 & 15, bits >> 6 & 7);
    }

    /** Returns the track's header for plain AAC. */
    public static byte[] trackHeader(AudioFormat audioFormat) {
        return trackHeader(
                LOW_COMPLEXITY,
                Math.max(0, RATES.indexOf(audioFormat.sampleRate())),
                Math.min(7, audioFormat.channels()));
    }

    private static byte[] trackHeader(int type, int rate, int channels) {
        return ByteBuffer.allocate(2)
                .putShort((short) (type << 11 | rate << 7 | channels << 3))
                .array();
    }
}
