package io.camelmedia.internal.stream.relay;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Finds the packets of a transport stream (ISO/IEC 13818-1) at which a reader can start, and keeps the tables that it needs first. */
final class RandomAccessPoints {
    static final int PACKET = 188;
    static final byte SYNC = 0x47;
    private static final int NONE = -1;
    private static final int PAT = 0;
    private static final int H264 = 0x1B;
    private static final int HEVC = 0x24;
    private static final Set<Integer> VIDEO = Set.of(0x01, 0x02, 0x10, H264, HEVC, 0x33);
    private static final int LONGEST_TABLE = 6 * PACKET;
    private static final int MOST_PROGRAMS = 32;

    /** Video that shows no keyframe in so many frames refreshes gradually, and can be joined at any. */
    private static final int MOST_FRAMES = 600;

    /** By PID, the packets of the latest table. */
    private final Map<Integer, ByteArrayOutputStream> tables = new TreeMap<>(Map.of(PAT, new ByteArrayOutputStream()));

    private final BitSet tablePids = new BitSet();
    private int videoPid = NONE;
    private int videoType;
    private int videoTable = NONE;
    private boolean mapped;
    private int frames;

    RandomAccessPoints() {
        tablePids.set(PAT);
    }

    /** Takes each packet in turn, and returns whether a reader can start with it. */
    boolean scan(byte[] bytes, int at) {
        int pid = pid(bytes, at + 1);
        boolean starts = (bytes[at + 1] & 0x40) != 0;
        if (tablePids.get(pid)) {
            keep(pid, starts, bytes, at);
            return false;
        }
        if (!starts || !mapped || (videoPid != NONE && pid != videoPid)) {
            return false;
        }
        boolean entry = videoPid == NONE || randomAccess(bytes, at) || keyframe(bytes, at) || ++frames > MOST_FRAMES;
        frames = entry ? 0 : frames;
        return entry;
    }

    /** Returns whether the bytes are whole packets of which none starts a frame, or has the padding that ends one. */
    static boolean midFrame(byte[] bytes, int offset, int length) {
        boolean within = length % PACKET == 0;
        for (int at = offset; within && at < offset + length; at += PACKET) {
            within = bytes[at] == SYNC && (bytes[at + 1] & 0x40) == 0 && (bytes[at + 3] & 0x20) == 0;
        }
        return within;
    }

    /** Returns the packets of the PAT and then of each PMT. */
    byte[] tables() {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        tables.values().forEach(table -> all.writeBytes(table.toByteArray()));
        return all.toByteArray();
    }

    private void keep(int pid, boolean starts, byte[] bytes, int at) {
        ByteArrayOutputStream table = Objects.requireNonNull(tables.get(pid));
        if (starts) {
            table.reset();
        } else if (table.size() == 0 || table.size() >= LONGEST_TABLE) {
            return;
        }
        table.write(bytes, at, PACKET);
        byte[] section = section(table.toByteArray());
        if (section.length >= 12 && pid == PAT && section[0] == 0) {
            readPrograms(section);
        } else if (section.length >= 12 && pid != PAT && section[0] == 2) {
            readTracks(pid, section);
        }
    }

    /** Returns the first section in some packets, without its checksum, or nothing if it is not yet whole. */
    private static byte[] section(byte[] packets) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (int at = 0; at < packets.length; at += PACKET) {
            joined.write(packets, payload(packets, at), at + PACKET - payload(packets, at));
        }
        byte[] all = joined.toByteArray();
        int start = all.length == 0 ? 0 : 1 + (all[0] & 0xFF);
        int end = start + 3 > all.length ? Integer.MAX_VALUE : start + 3 + length(all, start + 1);
        return end > all.length || end - 4 < start ? new byte[0] : Arrays.copyOfRange(all, start, end - 4);
    }

    private void readPrograms(byte[] section) {
        tablePids.clear();
        tablePids.set(PAT);
        for (int at = 8; at + 4 <= section.length && tablePids.cardinality() <= MOST_PROGRAMS; at += 4) {
            // Program 0 is the network's table.
            if ((section[at] | section[at + 1]) != 0) {
                tablePids.set(pid(section, at + 2));
                tables.computeIfAbsent(pid(section, at + 2), absent -> new ByteArrayOutputStream());
            }
        }
        tables.keySet().removeIf(pid -> !tablePids.get(pid));
    }

    private void readTracks(int table, byte[] section) {
        mapped = true;
        if (videoPid != NONE && videoTable != table && tablePids.get(videoTable)) {
            return;
        }
        videoPid = NONE;
        for (int at = 12 + length(section, 10);
                at + 5 <= section.length && videoPid == NONE;
                at += 5 + length(section, at + 3)) {
            if (VIDEO.contains(section[at] & 0xFF)) {
                videoType = section[at] & 0xFF;
                videoPid = pid(section, at + 1);
                videoTable = table;
            }
        }
    }

    private static boolean randomAccess(byte[] bytes, int at) {
        return (bytes[at + 3] & 0x20) != 0 && bytes[at + 4] != 0 && (bytes[at + 5] & 0x40) != 0;
    }

    /** Not every muxer flags its keyframes, but all put the parameter sets in front of them. */
    private boolean keyframe(byte[] bytes, int at) {
        int pes = payload(bytes, at);
        for (int i = pes + 9 < at + PACKET ? pes + 9 + (bytes[pes + 8] & 0xFF) : at + PACKET;
                i + 3 < at + PACKET;
                i++) {
            if (bytes[i] == 0 && bytes[i + 1] == 0 && bytes[i + 2] == 1 && opens(bytes[i + 3] & 0xFF)) {
                return true;
            }
        }
        return false;
    }

    private boolean opens(int code) {
        return switch (videoType) {
            case H264 -> (code & 0x1F) == 7;
            case HEVC -> (code >> 1 & 0x3F) == 32;
            default -> code == 0xB3;
        };
    }

    private static int payload(byte[] bytes, int at) {
        return at + Math.min(PACKET, (bytes[at + 3] & 0x20) == 0 ? 4 : 5 + (bytes[at + 4] & 0xFF));
    }

    private static int pid(byte[] bytes, int at) {
        return (bytes[at] & 0x1F) << 8 | (bytes[at + 1] & 0xFF);
    }

    private static int length(byte[] bytes, int at) {
        return (bytes[at] & 0x0F) << 8 | (bytes[at + 1] & 0xFF);
    }
}
