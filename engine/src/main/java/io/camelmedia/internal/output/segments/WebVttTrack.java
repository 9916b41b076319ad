package io.camelmedia.internal.output.segments;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gathers one subtitle track as WebVTT: a text file for HLS, and an MP4 track for DASH. Each is a single segment. */
public final class WebVttTrack implements TrackWriter {
    public static final Rational MILLISECONDS = new Rational(1, 1000);
    private static final int MOST_BYTES = 4_000_000;
    private static final Pattern MARKUP = Pattern.compile("</?[biu]>|&(?:amp|lt|gt|nbsp|lrm|rlm);|[<>&]");

    private final String label;
    private final List<Cue> cues = new ArrayList<>();
    private long bytes;

    /** A cue: as it is read, in the packets' time; as it is written, in milliseconds from the start of the presentation. */
    record Cue(long from, long to, String text) {}

    /** The track in both forms, with its duration in milliseconds. */
    public record Files(long duration, ByteBuffer text, ByteBuffer init, ByteBuffer segment) {}

    /** Takes what errors call it. */
    public WebVttTrack(String label) {
        this.label = label;
    }

    @Override
    public void write(Packet packet) {
        try (packet) {
            bytes += packet.size() + 32L;
            if (bytes > MOST_BYTES) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.LIMIT_EXCEEDED,
                        "The subtitles " + label + " are over 4 MB; leave them out with ffmpeg:select");
            }
            cues.add(new Cue(
                    packet.time(),
                    packet.endTime(),
                    escape(UTF_8.decode(packet.data()).toString())));
        }
    }

    /**
     * Returns the cues that lie within the presentation.
     *
     * @param firstShown where that starts in the packets' time
     * @param start where it starts in the segments' time
     * @param end where it ends there
     */
    public Files files(long firstShown, long start, long end) {
        long duration = Math.max(1, MILLISECONDS.fromMicros(end - start));
        List<Cue> shown = cues.stream()
                .map(cue -> new Cue(
                        MILLISECONDS.fromMicros(cue.from - firstShown),
                        Math.min(MILLISECONDS.fromMicros(cue.to - firstShown), duration),
                        cue.text))
                .filter(cue -> cue.from < cue.to && !cue.text.isEmpty())
                .sorted(Comparator.comparingLong(Cue::from))
                .toList();
        return new Files(
                duration, UTF_8.encode(render(shown, start)), WebVttInMp4.init(), WebVttInMp4.segment(shown, duration));
    }

    private static String render(List<Cue> shown, long start) {
        StringBuilder file = new StringBuilder(
                "WEBVTT\nX-TIMESTAMP-MAP=MPEGTS:" + Rational.MPEG_CLOCK.fromMicros(start) + ",LOCAL:00:00:00.000\n\n");
        shown.forEach(cue -> file.append(Time.clock(MILLISECONDS.toMicros(cue.from)))
                .append(" --> ")
                .append(Time.clock(MILLISECONDS.toMicros(cue.to)))
                .append('\n')
                .append(cue.text)
                .append("\n\n"));
        return file.toString();
    }

    /** Keeps bold, italics and underlining. All else is text, and no blank line or arrow can begin a cue of its own. */
    public static String escape(String text) {
        String escaped = MARKUP.matcher(text.replace('\0', ' ')).replaceAll(match -> switch (match.group()) {
            case "<" -> "&lt;";
            case ">" -> "&gt;";
            case "&" -> "&amp;";
            default -> match.group();
        });
        return escaped.lines().filter(line -> !line.isBlank()).collect(Collectors.joining("\n"));
    }
}
