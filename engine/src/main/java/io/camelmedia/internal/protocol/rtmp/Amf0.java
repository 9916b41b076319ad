package io.camelmedia.internal.protocol.rtmp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The values of RTMP's commands. A text has one character for each byte, a number is a Double, and an object is a Map. */
final class Amf0 {
    /** Stands for null and undefined. */
    static final Object NULL = new Object();

    private static final int DEEPEST = 16;
    private static final int OBJECT_END = 9;

    private Amf0() {}

    /** Reads values up to the first that it cannot: what an encoder adds of its own comes last. */
    static List<Object> read(ByteBuffer in) {
        List<Object> values = new ArrayList<>();
        try {
            while (in.hasRemaining()) {
                values.add(value(in, 0));
            }
            return values;
        } catch (BufferUnderflowException | ProtocolException e) {
            return values;
        }
    }

    private static Object value(ByteBuffer in, int depth) throws ProtocolException {
        if (depth > DEEPEST) {
            throw new ProtocolException("nested too deeply");
        }
        return switch (in.get()) {
            case 0 -> in.getDouble();
            case 1 -> in.get() != 0;
            case 2 -> text(in, in.getChar());
            case 3 -> object(in, depth);
            case 5, 6 -> NULL;
            case 8 -> {
                in.getInt();
                yield object(in, depth);
            }
            case 10 -> {
                List<Object> items = new ArrayList<>();
                for (int left = in.getInt(); left > 0; left--) {
                    items.add(value(in, depth + 1));
                }
                yield items;
            }
            case 12 -> text(in, in.getInt());
            default -> throw new ProtocolException("an unknown type");
        };
    }

    private static Map<String, Object> object(ByteBuffer in, int depth) throws ProtocolException {
        Map<String, Object> fields = new HashMap<>();
        for (String name = text(in, in.getChar()); !name.isEmpty(); name = text(in, in.getChar())) {
            fields.put(name, value(in, depth + 1));
        }
        if (in.get() != OBJECT_END) {
            throw new ProtocolException("an object has no end");
        }
        return fields;
    }

    private static String text(ByteBuffer in, int length) throws ProtocolException {
        if (length < 0 || length > in.remaining()) {
            throw new ProtocolException("a text is cut short");
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return new String(bytes, ISO_8859_1);
    }

    static byte[] write(Object... values) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        for (Object value : values) {
            if (value instanceof Number number) {
                out.write(0);
                out.writeDouble(number.doubleValue());
            } else if (value instanceof String text) {
                out.write(2);
                out.writeShort(text.length());
                out.writeBytes(text);
            } else if (value instanceof Map<?, ?> fields) {
                out.write(3);
                for (Map.Entry<?, ?> field : new TreeMap<Object, Object>(fields).entrySet()) {
                    out.writeUTF(field.getKey().toString());
                    out.write(write(field.getValue()));
                }
                out.write(new byte[] {0, 0, OBJECT_END});
            } else {
                out.write(5);
            }
        }
        return bytes.toByteArray();
    }
}
