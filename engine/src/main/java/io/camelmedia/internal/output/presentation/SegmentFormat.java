package io.camelmedia.internal.output.presentation;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import java.util.List;
import java.util.Map;

/** The container of the segments. */
public enum SegmentFormat {
    /**
     * There are no edit lists or negative composition offsets, since players disagree about both. All tracks are moved
     * later by the same lead-in instead, and DASH is told where the presentation starts.
     */
    CMAF(
            "mp4",
            "m4s",
            0,
            List.of("h264", "hevc", "vp9", "av1", "aac", "mp3", "opus", "ac3", "eac3", "flac"),
            Map.of(
                    "movflags", "frag_custom+delay_moov+default_base_moof+frag_discont+skip_trailer+write_colr",
                    "use_editlist", "0",
                    "avoid_negative_ts", "disabled",
                    "brand", "iso6")),
    /** The clock reference runs ahead of the timestamps, so they cannot start at zero. */
    TS(
            "mpegts",
            "ts",
            Time.SECOND,
            List.of("h264", "hevc", "aac", "mp3", "ac3", "eac3"),
            Map.of(
                    "mpegts_copyts", "1",
                    "max_delay", "700000",
                    "pat_period", "1000",
                    "sdt_period", "1000",
                    "avoid_negative_ts", "disabled"));

    public static final String SUBTITLES_IN_MP4 = "application/mp4";

    public final String muxer;
    final String extension;
    /** The earliest decoding time, in microseconds. */
    public final long firstTime;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
    final List<String> codecs;

    @SuppressWarnings("ImmutableEnumChecker")
    public // Map.of is immutable
    final Map<String, String> muxerOptions;

    SegmentFormat(
            String muxer, String extension, long firstTime, List<String> codecs, Map<String, String> muxerOptions) {
        this.muxer = muxer;
        this.extension = extension;
        this.firstTime = firstTime;
        this.codecs = codecs;
        this.muxerOptions = muxerOptions;
    }

    public String contentType(TrackType type) {
        if (this == TS) {
            return "video/mp2t";
        }
        return type == TrackType.VIDEO ? "video/mp4" : "audio/mp4";
    }
}
