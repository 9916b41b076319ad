package io.camelmedia.internal.output.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.stream.OutputTrack;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gathers one subtitle track as WebVTT: a text file for HLS, and an MP4 track for DASH. Each is a single segment. */
public final class WebVttTrack implements TrackWriter {

    private static final Rational MILLISECONDS = new Rational(1, 1000);
    private static final int MOST_BYTES = 4_000_000;
    private static final Pattern MARKUP = Pattern.compile("</?[biu]>|&(?:amp|lt|gt|nbsp|lrm|rlm);|[<>&]");

    private final String id;
    private final OutputTrack track;
    private final PackageSpec spec;
    private final long start;
    private final long firstShown;
    private final Publisher publisher;
    private final List<Cue> cues = new ArrayList<>();
    private long bytes;

    /** A cue, in milliseconds from the start of the presentation. */
    record Cue(long from, long to, String text) {}

    /**
     * Makes an empty track.
     *
     * @param start where the presentation starts in the segments' time
     * @param firstShown where it starts on the packets' timeline
     */
    WebVttTrack(String id, OutputTrack track, PackageSpec spec, long start, long firstShown, Publisher publisher) {
        this.id = id;
        this.track = track;
        this.spec = spec;
        this.start = start;
        this.firstShown = firstShown;
        this.publisher = publisher;
    }

    @Override
    public void write(Packet packet) {
        try (packet) {
            bytes += packet.size() + 32L;
            if (bytes > MOST_BYTES) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.LIMIT_EXCEEDED,
                        "The subtitles " + id + " of " + publisher.name()
                                + " are over 4 MB; leave them out with ffmpeg:select");
            }
            cues.add(new Cue(
                    MILLISECONDS.fromMicros(packet.time() - firstShown),
                    MILLISECONDS.fromMicros(packet.endTime() - firstShown),
                    escape(UTF_8.decode(packet.data()).toString())));
        }
    }

    @Override
    public Optional<TrackTimeline> finish(long end) {
        long duration = Math.max(1, MILLISECONDS.fromMicros(end - start));
        List<Cue> shown = cues.stream()
                .map(cue -> new Cue(cue.from, Math.min(cue.to, duration), cue.text))
                .filter(cue -> cue.from < cue.to && !cue.text.isEmpty())
                .sorted(Comparator.comparingLong(Cue::from))
                .toList();
        ByteBuffer file = UTF_8.encode(render(shown));
        Segment whole = new Segment(0, duration, file.remaining());
        if (spec.hls()) {
            publisher.inRendition(id, Layout.SUBTITLES, "text/vtt; charset=utf-8", file);
        }
        if (spec.dash()) {
            publisher.inRendition(id, Layout.INIT, SegmentFormat.SUBTITLES_IN_MP4, WebVttInMp4.init());
            publisher.inRendition(
                    id,
                    Layout.segment(1, SegmentFormat.CMAF),
                    SegmentFormat.SUBTITLES_IN_MP4,
                    WebVttInMp4.segment(shown, duration));
        }
        return Optional.of(new TrackTimeline(
                id,
                TrackType.SUBTITLE,
                track.source().index(),
                false,
                "wvtt",
                track.source().labels(),
                null,
                null,
                MILLISECONDS,
                List.of(whole),
                List.of()));
    }

    private String render(List<Cue> shown) {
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

    @Override
    public void close() {
        cues.clear();
    }
}
