package io.camelmedia.internal.base.format;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Looks inside H.264 and HEVC packets, stored either with start codes or with length prefixes. */
public final class NalUnits {
    private static final byte[] START_CODE = {0, 0, 0, 1};
    private static final int HEVC_PREFIX_AT = 21;

    private final boolean hevc;
    /** Bytes in each unit's length prefix, or 0 for start codes. */
    private final int prefix;

    /**
     * What precedes a packet's frame.
     *
     * @param idr whether decoding can begin here with no earlier frame
     * @param intra for H.264, whether its first slice needs no other frame
     * @param parameters the sequence parameter set, if the packet repeats it
     * @param header every parameter set that it repeats, each after a start code
     */
    public record Head(boolean idr, boolean intra, @Nullable ByteBuffer parameters, ByteBuffer header) {}

    public NalUnits(String codec, byte[] codecHeader) {
        hevc = codec.equals("hevc");
        int at = hevc ? HEVC_PREFIX_AT : 4;
        prefix = codecHeader.length > at && codecHeader[0] == 1 ? (codecHeader[at] & 3) + 1 : 0;
    }

    public boolean hasStartCodes() {
        return prefix == 0;
    }

    public Head head(ByteBuffer packet) {
        ByteBuffer parameters = null;
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        int at = prefix == 0 ? afterStartCode(packet, 0) : prefix;
        while (at < packet.limit() && !slice(type(packet, at))) {
            int type = type(packet, at);
            int next = prefix == 0
                    ? afterStartCode(packet, at)
                    : (int) Math.min(packet.limit(), at + length(packet, at) + prefix);
            if (parameterSet(type)) {
                byte[] unit = unit(packet, at, next);
                header.writeBytes(START_CODE);
                header.writeBytes(unit);
                parameters = type == (hevc ? 33 : 7) ? ByteBuffer.wrap(unit) : parameters;
            }
            at = next;
        }
        return new Head(
                at < packet.limit() && idr(type(packet, at)),
                at + 1 < packet.limit() && intra(packet.get(at + 1) & 0xFF),
                parameters,
                ByteBuffer.wrap(header.toByteArray()));
    }

    private byte[] unit(ByteBuffer packet, int at, int next) {
        int end = Math.max(at, next - (prefix == 0 ? 3 : prefix));
        while (end > at && packet.get(end - 1) == 0) {
            end--;
        }
        byte[] unit = new byte[end - at];
        packet.get(at, unit);
        return unit;
    }

    // The types are those of table 7-1 in ITU-T H.264, and in H.265.
    private int type(ByteBuffer packet, int at) {
        return hevc ? packet.get(at) >> 1 & 0x3F : packet.get(at) & 0x1F;
    }

    private boolean slice(int type) {
        return hevc ? type < 32 : type == 1 || type == 5;
    }

    private boolean idr(int type) {
        return hevc ? type == 19 || type == 20 : type == 5;
    }

    /** A slice header begins with two Exp-Golomb codes: its first macroblock, which is 0, and its type, which is 2 or 7 for I. */
    private static boolean intra(int first) {
        return first >> 4 == 0b1011 || first == 0b1000_1000;
    }

    private boolean parameterSet(int type) {
        return hevc ? type >= 32 && type <= 34 : type == 7 || type == 8;
    }

    private long length(ByteBuffer packet, int unit) {
        long length = 0;
        for (int i = unit - prefix; i < unit; i++) {
            length = length << 8 | (packet.get(i) & 0xFF);
        }
        return length;
    }

    private static int afterStartCode(ByteBuffer packet, int from) {
        for (int i = from; i + 2 < packet.limit(); i++) {
            if (packet.get(i) == 0 && packet.get(i + 1) == 0 && packet.get(i + 2) == 1) {
                return i + 3;
            }
        }
        return packet.limit();
    }
}
