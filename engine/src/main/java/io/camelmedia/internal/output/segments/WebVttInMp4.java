package io.camelmedia.internal.output.segments;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Stores WebVTT cues as one fragment of an MP4 track (ISO/IEC 14496-30), in milliseconds. FFmpeg cannot write this,
 * and players built on it refuse a whole local MPD that names a plain {@code .vtt} file.
 */
final class WebVttInMp4 {
    private static final int TRACK = 1;
    private static final int TIMESCALE = 1000;
    private static final int ONE = 0x10000;
    private static final int[] IDENTITY = {ONE, 0, 0, 0, ONE, 0, 0, 0, 0x40000000};
    private static final int UNDETERMINED_LANGUAGE = 0x55C4;
    private static final int BASE_IS_MOOF = 0x20000;
    private static final int OFFSET_DURATIONS_SIZES = 0x301;
    /** A sample repeats every cue that is showing, so many at once would multiply the size. */
    private static final int MOST_AT_ONCE = 8;

    private WebVttInMp4() {}

    static ByteBuffer init() {
        Box description =
                Box.full("stsd", 0, 0).ints(1).with(new Box("wvtt").ints(0, 1).with(new Box("vttC").text("WEBVTT")));
        Box table = new Box("stbl")
                .with(
                        description,
                        Box.full("stts", 0, 0).ints(0),
                        Box.full("stsc", 0, 0).ints(0),
                        Box.full("stsz", 0, 0).ints(0, 0),
                        Box.full("stco", 0, 0).ints(0));
        Box media = new Box("mdia")
                .with(
                        Box.full("mdhd", 0, 0).ints(0, 0, TIMESCALE, 0, UNDETERMINED_LANGUAGE << 16),
                        Box.full("hdlr", 0, 0).ints(0).text("text").zeros(13),
                        new Box("minf")
                                .with(
                                        Box.full("nmhd", 0, 0),
                                        new Box("dinf")
                                                .with(Box.full("dref", 0, 0)
                                                        .ints(1)
                                                        .with(Box.full("url ", 0, 1))),
                                        table));
        return Box.join(
                new Box("ftyp").text("iso6").ints(0).text("iso6cwvt"),
                new Box("moov")
                        .with(
                                Box.full("mvhd", 0, 0)
                                        .ints(0, 0, TIMESCALE, 0, ONE, 0x01000000, 0, 0)
                                        .ints(IDENTITY)
                                        .zeros(24)
                                        .ints(TRACK + 1),
                                new Box("trak")
                                        .with(
                                                Box.full("tkhd", 0, 3)
                                                        .ints(0, 0, TRACK, 0, 0)
                                                        .zeros(16)
                                                        .ints(IDENTITY)
                                                        .ints(0, 0),
                                                media),
                                new Box("mvex").with(Box.full("trex", 0, 0).ints(TRACK, 1, 0, 0, 0))));
    }

    /** Samples cannot overlap or leave gaps, so one begins wherever a cue begins or ends. The cues are sorted. */
    static ByteBuffer segment(List<WebVttTrack.Cue> cues, long duration) {
        long[] edges = LongStream.concat(
                        LongStream.of(0, duration),
                        cues.stream().flatMapToLong(cue -> LongStream.of(cue.from(), cue.to())))
                .sorted()
                .distinct()
                .toArray();
        Box data = new Box("mdat");
        int[] samples = new int[2 * (edges.length - 1)];
        List<WebVttTrack.Cue> showing = new ArrayList<>();
        int next = 0;
        for (int i = 0; i + 1 < edges.length; i++) {
            long now = edges[i];
            showing.removeIf(cue -> cue.to() <= now);
            for (; next < cues.size() && cues.get(next).from() <= now; next++) {
                if (showing.size() < MOST_AT_ONCE) {
                    showing.add(cues.get(next));
                }
            }
            int before = data.size();
            if (showing.isEmpty()) {
                data.with(new Box("vtte"));
            }
            showing.forEach(cue -> data.with(new Box("vttc").with(new Box("payl").text(cue.text()))));
            samples[2 * i] = Math.toIntExact(edges[i + 1] - now);
            samples[2 * i + 1] = data.size() - before;
        }
        return Box.join(fragment(samples, fragment(samples, 0).size() + 8), data);
    }

    private static Box fragment(int[] samples, int dataOffset) {
        return new Box("moof")
                .with(
                        Box.full("mfhd", 0, 0).ints(1),
                        new Box("traf")
                                .with(
                                        Box.full("tfhd", 0, BASE_IS_MOOF).ints(TRACK),
                                        Box.full("tfdt", 0, 0).ints(0),
                                        Box.full("trun", 0, OFFSET_DURATIONS_SIZES)
                                                .ints(samples.length / 2, dataOffset)
                                                .ints(samples)));
    }
}
