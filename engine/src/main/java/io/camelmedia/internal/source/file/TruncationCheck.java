package io.camelmedia.internal.source.file;

import io.camelmedia.internal.av.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Tells from its outer structure that a file was cut short. FFmpeg plays what there is of such a file and reports
 * success, which would publish half a film.
 */
final class TruncationCheck {
    private static final int MOST_BOXES = 1_000_000;
    private static final int EBML_HEADER = 0x1A45DFA3;
    private static final int EBML_SEGMENT = 0x18538067;
    private static final Set<String> FIRST_BOXES = Set.of("ftyp", "moov", "mdat", "wide", "free", "skip");
    private static final Set<String> MEDIA_BOXES = Set.of("moov", "mdat", "moof");

    private TruncationCheck() {}

    /** Returns the evidence that an MP4, Matroska, AVI or WAV file is incomplete. */
    static Optional<String> shortfall(ByteSource file) throws IOException {
        ByteBuffer head = file.peek(0, 256);
        if (head.remaining() < 12) {
            return Optional.empty();
        }
        if (FIRST_BOXES.contains(fourCc(head, 4))) {
            return boxes(file);
        }
        if (head.getInt(0) == EBML_HEADER) {
            return compare(file, matroskaSize(head));
        }
        if (fourCc(head, 0).equals("RIFF")) {
            long stated =
                    Integer.toUnsignedLong(head.order(ByteOrder.LITTLE_ENDIAN).getInt(4));
            // A writer that could not seek leaves a huge placeholder, and some count the 8-byte header in.
            return compare(file, stated >= 0x7FFF_0000L ? 0 : stated);
        }
        return Optional.empty();
    }

    private static Optional<String> compare(ByteSource file, long stated) throws IOException {
        return stated > file.size()
                ? Optional.of("it has " + file.size() + " of at least " + stated + " bytes")
                : Optional.empty();
    }

    private static Optional<String> boxes(ByteSource file) throws IOException {
        Set<String> seen = new HashSet<>();
        String type = "";
        long position = 0;
        for (int count = 0; count < MOST_BOXES && position + 8 <= file.size(); count++) {
            ByteBuffer header = file.peek(position, 16);
            long size = Integer.toUnsignedLong(header.getInt(0));
            type = fourCc(header, 4);
            if (size == 1 && header.remaining() == 16) {
                size = header.getLong(8);
            }
            if (size < 8) {
                return Optional.empty();
            }
            if (size > file.size() - position) {
                // Cameras append data of their own, which is no box at all.
                return MEDIA_BOXES.contains(type) ? compare(file, position + size) : Optional.empty();
            }
            if (MEDIA_BOXES.contains(type)) {
                seen.add(type);
            }
            position += size;
        }
        if (type.equals("moof") || seen.equals(Set.of("moov"))) {
            return Optional.of("its index is not followed by its media");
        }
        return seen.equals(Set.of("mdat")) ? Optional.of("its index is missing") : Optional.empty();
    }

    /** Returns where the Segment element says that it ends, or 0 if it does not say. */
    private static long matroskaSize(ByteBuffer head) {
        long headerSize = variableInteger(head.position(4));
        if (headerSize < 0 || headerSize > head.remaining() - 5L) {
            return 0;
        }
        if (head.position(head.position() + (int) headerSize).getInt() != EBML_SEGMENT) {
            return 0;
        }
        long segmentSize = variableInteger(head);
        return segmentSize < 0 ? 0 : head.position() + segmentSize;
    }

    /** Reads an EBML size; -1 stands for an unknown or unreadable one. */
    private static long variableInteger(ByteBuffer bytes) {
        int first = bytes.get() & 0xFF;
        int more = Integer.numberOfLeadingZeros(first) - 24;
        if (first == 0 || more > bytes.remaining()) {
            return -1;
        }
        long value = first & (0x7F >> more);
        for (int i = 0; i < more; i++) {
            value = value << 8 | (bytes.get() & 0xFF);
        }
        return value == (1L << (7 * (more + 1))) - 1 ? -1 : value;
    }

    private static String fourCc(ByteBuffer bytes, int at) {
        return StandardCharsets.ISO_8859_1.decode(bytes.slice(at, 4)).toString();
    }
}
