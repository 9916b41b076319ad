package io.camelmedia.internal.protocol.http;

import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.protocol.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first line and the headers of an HTTP or RTSP request, with one character for each byte.
 *
 * @param target the path and the query
 * @param headers by their names in lower case
 */
public record RequestHead(String method, String target, Map<String, String> headers) {
    private static final int LONGEST_LINE = 8192;
    private static final int MOST_HEADERS = 100;
    private static final Pattern FIRST_LINE = Pattern.compile("([A-Z_]+) (?:\\w+://[^/? ]*)?(.*) (\\w+)/\\d\\.\\d");

    /** Takes the protocol's name as its requests have it. */
    public static RequestHead read(InputStream in, String protocol) throws IOException {
        String line = line(in);
        Matcher first = FIRST_LINE.matcher(line.isEmpty() ? line(in) : line);
        if (!first.matches() || !first.group(3).equals(protocol)) {
            throw new Refusal("it does not speak " + protocol);
        }
        Map<String, String> headers = new HashMap<>();
        int count = 0;
        for (String header = line(in); !header.isEmpty(); header = line(in)) {
            String[] sides = header.split(":", 2);
            if (sides.length < 2 || ++count > MOST_HEADERS) {
                throw new Refusal("its headers are malformed, or more than " + MOST_HEADERS);
            }
            headers.merge(Values.plain(sides[0].strip()), sides[1].strip(), (one, other) -> one + "," + other);
        }
        return new RequestHead(first.group(1), first.group(2), headers);
    }

    static String line(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("the connection was closed");
            }
            if (line.length() == LONGEST_LINE) {
                throw new Refusal("it sent a line of more than " + LONGEST_LINE + " bytes");
            }
            line.append((char) next);
        }
        return line.toString().replace("\r", "");
    }

    /** Returns a header, or an empty text if there is none. */
    public String header(String name) {
        return headers.getOrDefault(name, "");
    }

    /** Returns the length of the body, or -1 if none is given. */
    public long contentLength() throws Refusal {
        String length = header("content-length");
        if (!length.matches("\\d{0,18}")) {
            throw new Refusal("its Content-Length is no number");
        }
        return length.isEmpty() ? -1 : Long.parseLong(length);
    }

    @Override
    public String toString() {
        return "RequestHead";
    }
}
