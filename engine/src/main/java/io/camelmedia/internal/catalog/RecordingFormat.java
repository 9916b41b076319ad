package io.camelmedia.internal.catalog;

import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.av.ContainerFormat;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a recording's files are. Each can be read up to wherever it was cut off. */
public enum RecordingFormat {
    MP4(
            "mp4",
            "video/mp4",
            0,
            Map.of(
                    "movflags",
                    "frag_custom+delay_moov+default_base_moof+frag_discont+skip_trailer+write_colr",
                    "use_editlist",
                    "0",
                    "avoid_negative_ts",
                    "disabled")),
    /** The clock reference runs ahead of the timestamps, so they cannot start at zero. */
    TS(
            "mpegts",
            "video/mp2t",
            Time.SECOND,
            Map.of(
                    "mpegts_copyts",
                    "1",
                    "max_delay",
                    "700000",
                    "mpegts_flags",
                    "initial_discontinuity",
                    "avoid_negative_ts",
                    "disabled")),
    FLV("flv", "video/x-flv", 0, Map.of("flvflags", "no_duration_filesize", "avoid_negative_ts", "disabled"));

    private static final int TS_PACKET_BYTES = 188;
    private static final int FLV_HEADER_BYTES = 13;
    private static final int FLV_TAG_OVERHEAD_BYTES = 15;
    private static final int UNIT_START = 0x40;
    private static final int MDAT = 0x6D646174;

    public final String muxer;
    public final String contentType;
    public final long firstTime;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable
    public final Map<String, String> options;

    RecordingFormat(String muxer, String contentType, long firstTime, Map<String, String> options) {
        this.muxer = muxer;
        this.contentType = contentType;
        this.firstTime = firstTime;
        this.options = options;
    }

    public static RecordingFormat parse(String text) {
        String name = Values.plain(text).replace("mpegts", "ts").replace("fmp4", "mp4");
        return valueOf(Values.oneOf("format", name, List.of("mp4", "ts", "flv")).toUpperCase(Locale.ROOT));
    }

    public String extension() {
        return Values.plain(name());
    }

    public ContainerFormat format() {
        return ContainerFormat.find(muxer).orElseThrow();
    }

    /** Returns how many bytes of a file are whole fragments, packets or tags. */
    long wholeLength(ByteSource file) throws IOException {
        long size = file.size();
        if (this == TS) {
            return lastUnitStart(file, size - size % TS_PACKET_BYTES);
        }
        long whole = 0;
        for (long at = this == FLV ? FLV_HEADER_BYTES : 0; at + Long.BYTES <= size; ) {
            ByteBuffer head = file.peek(at, Long.BYTES);
            int stated = head.getInt(0);
            long length = this == FLV ? (stated & 0xFF_FFFF) + FLV_TAG_OVERHEAD_BYTES : stated;
            if (stated == 0 || length < Long.BYTES || at + length > size) {
                break;
            }
            at += length;
            whole = this == FLV || head.getInt(4) == MDAT ? at : whole;
        }
        return whole;
    }

    /** Nothing says where a frame ends in a transport stream but the start of the next unit, so the last one is given up. */
    private static long lastUnitStart(ByteSource file, long end) throws IOException {
        long at = end - TS_PACKET_BYTES;
        while (at > 0 && (file.peek(at, 2).get(1) & UNIT_START) == 0) {
            at -= TS_PACKET_BYTES;
        }
        return Math.max(0, at);
    }
}
