package io.camelmedia.app.internal.check;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The outcomes of a run as JUnit XML, and as one page that holds its snapshots. */
public final class Reports {
    private static final String STYLE = "body{font:15px/1.45 system-ui;max-width:60rem;margin:auto;padding:1rem}"
            + "section{border-left:4px solid #137340;padding:.1rem 1rem;margin:1rem 0;background:#f5f6f8}.failed{border-color:#b3261e}"
            + "h2{font-size:1rem}img{max-width:100%;margin-right:.5rem}pre{white-space:pre-wrap}summary{margin:.5rem 0}";

    private final XMLStreamWriter out;

    private interface Content {
        void write() throws XMLStreamException;
    }

    private Reports(Writer file) throws XMLStreamException {
        out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(file);
    }

    /** Writes {@code junit.xml} and {@code index.html}. */
    public static void write(List<Outcome> outcomes, Path folder) throws IOException {
        try (Writer xml = Files.newBufferedWriter(folder.resolve("junit.xml"));
                Writer html = Files.newBufferedWriter(folder.resolve("index.html"))) {
            new Reports(xml).junit(outcomes);
            html.write(
                    "<!doctype html><meta charset=utf-8><meta name=viewport content='width=device-width'><title>Scenarios</title><style>"
                            + STYLE + "</style>\n");
            new Reports(html).page(outcomes);
        } catch (XMLStreamException e) {
            throw new IOException(e);
        }
    }

    public static long failures(List<Outcome> outcomes) {
        return outcomes.stream().filter(outcome -> outcome.failure() != null).count();
    }

    private void element(String name, Map<String, Object> attributes, Content content) throws XMLStreamException {
        out.writeStartElement(name);
        for (Map.Entry<String, Object> attribute : new TreeMap<>(attributes).entrySet()) {
            out.writeAttribute(attribute.getKey(), legal(attribute.getValue().toString()));
        }
        content.write();
        out.writeEndElement();
    }

    private void text(String name, Map<String, Object> attributes, String text) throws XMLStreamException {
        element(name, attributes, () -> out.writeCharacters(legal(text)));
    }

    private static String legal(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\n]]", " ");
    }

    private void junit(List<Outcome> outcomes) throws XMLStreamException {
        out.writeStartDocument("UTF-8", "1.0");
        element(
                "testsuite",
                Map.of(
                        "name",
                        "camel-media check",
                        "tests",
                        outcomes.size(),
                        "failures",
                        failures(outcomes),
                        "errors",
                        0),
                () -> {
                    for (Outcome outcome : outcomes) {
                        element(
                                "testcase",
                                Map.of(
                                        "classname",
                                        outcome.of().file(),
                                        "name",
                                        outcome.of().name(),
                                        "time",
                                        outcome.seconds()),
                                () -> {
                                    if (outcome.failure() != null) {
                                        text("failure", Map.of("message", outcome.failure()), outcome.failure());
                                    }
                                    text("system-out", Map.of(), String.join("\n", outcome.log()));
                                });
                    }
                });
        out.flush();
    }

    private void page(List<Outcome> outcomes) throws XMLStreamException {
        text("h1", Map.of(), outcomes.size() - failures(outcomes) + " of " + outcomes.size() + " cases passed");
        for (Outcome outcome : outcomes.stream()
                .sorted(Comparator.comparing(any -> any.failure() == null))
                .toList()) {
            element("section", Map.of("class", outcome.failure() == null ? "passed" : "failed"), () -> {
                text("h2", Map.of(), outcome.of().name());
                text(
                        "p",
                        Map.of(),
                        (outcome.failure() == null ? "Passed" : "Failed at " + outcome.failure()) + " · "
                                + outcome.seconds() + " s · " + outcome.of().file());
                for (byte[] jpeg : outcome.snapshots()) {
                    out.writeEmptyElement("img");
                    out.writeAttribute("alt", "A picture of the stream");
                    out.writeAttribute(
                            "src",
                            "data:image/jpeg;base64," + Base64.getEncoder().encodeToString(jpeg));
                }
                element("details", Map.of(), () -> {
                    text("summary", Map.of(), "Log");
                    text("pre", Map.of(), String.join("\n", outcome.log()));
                });
            });
        }
        out.flush();
    }
}
