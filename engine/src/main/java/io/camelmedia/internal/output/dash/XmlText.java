package io.camelmedia.internal.output.dash;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** An indented XML document that is written from top to bottom. Attributes go to the element that was opened last. */
final class XmlText {
    private final StringBuilder text = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    private final Deque<String> open = new ArrayDeque<>();
    private boolean inStartTag;

    XmlText open(String name) {
        newLine().append('<').append(name);
        open.push(name);
        inStartTag = true;
        return this;
    }

    /** Adds an attribute, unless its value is null. */
    XmlText set(String name, @Nullable Object value) {
        if (value != null) {
            text.append(' ').append(name).append("=\"");
            escape(value.toString()).append('"');
        }
        return this;
    }

    /** Writes a whole element that holds only text. */
    void element(String name, String content) {
        newLine().append('<').append(name).append('>');
        escape(content).append("</").append(name).append(">\n");
    }

    XmlText close() {
        String name = open.pop();
        if (inStartTag) {
            inStartTag = false;
            text.append("/>\n");
        } else {
            newLine().append("</").append(name).append(">\n");
        }
        return this;
    }

    private StringBuilder newLine() {
        text.append(inStartTag ? ">\n" : "");
        inStartTag = false;
        return text.append("  ".repeat(open.size()));
    }

    private StringBuilder escape(String value) {
        value.codePoints().forEach(point -> {
            switch (point) {
                case '&' -> text.append("&amp;");
                case '<' -> text.append("&lt;");
                // Only "]]>" would mean something.
                case '>' -> text.append(text.charAt(text.length() - 1) == ']' ? "&gt;" : ">");
                case '"' -> text.append("&quot;");
                case '\t', '\n', '\r' -> text.append("&#").append(point).append(';');
                default -> text.appendCodePoint(legal(point) ? point : 0xFFFD);
            }
        });
        return text;
    }

    /** XML 1.0, 2.2: a document cannot hold the others, even as references. */
    private static boolean legal(int point) {
        return (point >= ' ' && point < 0xD800) || (point >= 0xE000 && point <= 0xFFFD) || point > 0xFFFF;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
