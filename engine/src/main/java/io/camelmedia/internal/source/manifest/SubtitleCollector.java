package io.camelmedia.internal.source.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gathers the segments of a WebVTT track, as text or in MP4, into one WebVTT file on the media's own clock. */
final class SubtitleCollector {
    private static final String TIME = "((?:\\d{1,6}:)?\\d\\d:\\d\\d\\.\\d{3})";
    private static final Pattern TIMING = Pattern.compile(TIME + "\\s+-->\\s+" + TIME + ".*");
    private static final Pattern MPEG_TIME = Pattern.compile("MPEGTS:(\\d{1,15})");
    private static final Pattern LOCAL_TIME = Pattern.compile("LOCAL:" + TIME);
    private static final int MOST_CHARACTERS = 4_000_000;

    private final List<Cue> cues = new ArrayList<>();
    /** The latest cue with each text, which the next segment or sample may repeat or continue. */
    private final Map<String, Integer> latest = new HashMap<>();

    private long characters;

    private record Cue(long from, long to, String text) {}

    /**
     * Adds a text segment.
     *
     * @param mapped whether its timestamp map counts, as it does in HLS
     */
    void addText(String segment, boolean mapped) {
        List<String> blocks =
                List.of(segment.replace("\r\n", "\n").replace('\r', '\n').split("\n{2,}"));
        Matcher mpeg = MPEG_TIME.matcher(blocks.isEmpty() ? "" : blocks.get(0));
        Matcher local = LOCAL_TIME.matcher(blocks.isEmpty() ? "" : blocks.get(0));
        long shift = mapped && mpeg.find() && local.find()
                ? Rational.MPEG_CLOCK.toMicros(Long.parseLong(mpeg.group(1))) - micros(local.group(1))
                : 0;
        for (String block : blocks) {
            Matcher timing = TIMING.matcher(block);
            if (timing.find()) {
                add(micros(timing.group(1)) + shift, micros(timing.group(2)) + shift, block.substring(timing.end()));
            }
        }
    }

    /** Adds one sample of an MP4 track (ISO/IEC 14496-30). */
    void addSample(ByteBuffer boxes, long from, long to) {
        while (boxes.remaining() >= 8) {
            int size = boxes.getInt() - 8;
            String type = StandardCharsets.ISO_8859_1
                    .decode(boxes.slice(boxes.position(), 4))
                    .toString();
            boxes.getInt();
            if (size < 0 || size > boxes.remaining()) {
                return;
            }
            if (type.equals("payl")) {
                add(from, to, UTF_8.decode(boxes.slice(boxes.position(), size)).toString());
            }
            // A cue box holds its payload box, so reading on steps into it.
            boxes.position(boxes.position() + (type.equals("vttc") ? 0 : size));
        }
    }

    private void add(long from, long to, String raw) {
        String text = raw.lines()
                .filter(line -> !line.isBlank())
                .collect(Collectors.joining("\n"))
                .replace("-->", "--&gt;");
        Integer index = latest.get(text);
        Cue earlier = index == null ? null : cues.get(index);
        if (index != null && earlier != null && from >= earlier.from && from <= earlier.to) {
            cues.set(index, new Cue(earlier.from, Math.max(to, earlier.to), text));
        } else if (!text.isEmpty() && to > Math.max(0, from)) {
            characters += text.length() + 32L;
            if (characters > MOST_CHARACTERS) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.LIMIT_EXCEEDED,
                        "A subtitle track of the stream is over 4 MB; name a playlist without it");
            }
            latest.put(text, cues.size());
            cues.add(new Cue(Math.max(0, from), to, text));
        }
    }

    private static long micros(String clock) {
        double seconds = Arrays.stream(clock.split(":"))
                .mapToDouble(Double::parseDouble)
                .reduce(0, (whole, part) -> whole * 60 + part);
        return Math.round(seconds * 1000) * Time.MILLISECOND;
    }

    String render() {
        StringBuilder file = new StringBuilder("WEBVTT\n\n");
        cues.forEach(cue -> file.append(Time.clock(cue.from))
                .append(" --> ")
                .append(Time.clock(cue.to))
                .append('\n')
                .append(cue.text)
                .append("\n\n"));
        return file.toString();
    }
}
