package io.camelmedia.internal.output.segments;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes one box of the ISO base media file format (ISO/IEC 14496-12). */
final class Box {
    private final String type;
    private final ByteArrayOutputStream content = new ByteArrayOutputStream();

    Box(String type) {
        this.type = type;
    }

    /** Begins a box that has a version and flags. */
    static Box full(String type, int version, int flags) {
        return new Box(type).ints(version << 24 | flags);
    }

    Box ints(int... values) {
        for (int value : values) {
            bytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
        }
        return this;
    }

    Box zeros(int count) {
        return bytes(new byte[count]);
    }

    Box text(String value) {
        return bytes(value.getBytes(UTF_8));
    }

    Box bytes(byte[] value) {
        content.writeBytes(value);
        return this;
    }

    Box with(Box... children) {
        return bytes(join(children).array());
    }

    int size() {
        return 8 + content.size();
    }

    static ByteBuffer join(Box... boxes) {
        ByteBuffer joined =
                ByteBuffer.allocate(Arrays.stream(boxes).mapToInt(Box::size).sum());
        for (Box box : boxes) {
            joined.putInt(box.size()).put(box.type.getBytes(UTF_8)).put(box.content.toByteArray());
        }
        return joined.flip();
    }
}
