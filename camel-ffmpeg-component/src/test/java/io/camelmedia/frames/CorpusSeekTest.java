package io.camelmedia.frames;

import io.camelmedia.testing.Peers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The system property {@code seeks} sets how many frames of each file are sought; the usual few keep the run short. */
@Tag("slow")
class CorpusSeekTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "aac_51_720p.mp4", "ad_marker_80s.ts", "bbb_720p24_30s.webm", "bench_landscape_1080p25.mp4",
                        "cea608_captions.ts", "h264_aac.flv",
                "hdr10_av1_portrait.mp4", "hint_and_data_tracks.mp4", "long_6min_1080p.mp4", "mpeg2_1080p.ts",
                        "multi_audio_8_subs.mkv", "no_duration.webm",
                "pcm_audio_1080p50.mov", "start_at_10s_anamorphic.mp4", "two_video_two_audio_subs.mp4"
            })
    void aSeekGivesTheFrameThatReadingOnWould(String name) {
        FrameReaderTest.assertSeeksExactly(Peers.corpus(name), Integer.getInteger("seeks", 3));
    }
}
