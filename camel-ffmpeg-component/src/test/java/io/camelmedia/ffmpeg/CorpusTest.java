package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real files from the wild, packaged with no options. */
@Tag("slow")
class CorpusTest {
    @RegisterExtension
    final Rig rig = new Rig();

    // The durations are those of each file's packets, which several of the headers misstate.
    @ParameterizedTest
    @CsvSource({
        "aac_51_720p.mp4, 5.31, 1280x720, 1",
        "ad_marker_80s.ts, 80.07, 640x360, 1",
        "bbb_720p24_30s.webm, 30.01, 1280x720, 1",
        "bench_landscape_1080p25.mp4, 10.0, 1920x1080, 1",
        "cea608_captions.ts, 10.12, 400x170, 1",
        "cover_art.mp3, 2.81, , 1",
        "eac3_51_audio_only.mp4, 1.73, , 1",
        "h264_aac.flv, 1.09, 1080x720, 1",
        "hdr10_av1_portrait.mp4, 4.24, 720x1280, 1",
        "hint_and_data_tracks.mp4, 10.3, 480x320, 1",
        "mpeg2_1080p.ts, 2.51, 1920x1080, 1",
        "multi_audio_8_subs.mkv, 2.02, 1024x576, 2",
        "no_duration.webm, 4.94, 1280x720, 1",
        "pcm_audio_1080p50.mov, 2.0, 1920x1080, 1",
        "start_at_10s_anamorphic.mp4, 4.0, 1136x640, 0",
        "two_video_two_audio_subs.mp4, 13.06, 480x270, 2"
    })
    void packagesWithTheRightDurationAndShape(String file, double seconds, String top, int audioTracks) {
        Published published = rig.publish(Peers.corpus(file));

        published.assertDecodesCleanly();
        assertThat(published.result().durationSeconds()).isCloseTo(seconds, within(0.08));
        assertThat(published.renditions(TrackType.AUDIO)).hasSize(audioTracks).allSatisfy(audio -> {
            assertThat(audio.channels()).isLessThanOrEqualTo(2);
            assertThat(Ffmpeg.audioSeconds(published.playlist(audio.id()), "a:0"))
                    .isCloseTo(seconds, within(0.1));
        });
        if (top == null) {
            assertThat(published.sizes()).isEmpty();
            return;
        }
        JsonNode video = Ffmpeg.stream(published.master(), "v:0");
        assertThat(video.path("width") + "x" + video.path("height")).isEqualTo(top);
        assertThat(video.path("pix_fmt").asText()).isEqualTo("yuv420p");
        List<Rendition> rungs = published.renditions(TrackType.VIDEO);
        List<Double> frames =
                Ffmpeg.frameTimes(published.playlist(rungs.get(rungs.size() - 1).id()), "v:0");
        assertThat(frames.get(frames.size() - 1) - frames.get(0)).isCloseTo(seconds, within(0.2));
        assertThat(rungs)
                .allSatisfy(rung -> assertThat(published.durations(rung.id()))
                        .isEqualTo(published.durations(rungs.get(0).id())));
    }

    @Test
    void aLongFileBecomesManySegments() {
        Published published = rig.publish(Peers.corpus("long_6min_1080p.mp4"), null, "formats=hls");

        assertThat(published.sizes()).containsExactly("1920x1080");
        assertThat(published.durations("video-1080p")).hasSize(44);
        assertThat(Ffmpeg.probe(published.playlist("video-1080p"), "-show_entries packet=size")
                        .path("packets"))
                .hasSize(10_883);
        assertThat(Ffmpeg.audioSeconds(published.playlist("audio"), "a:0")).isCloseTo(360.02, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "aac_51_720p.mp4",
                "cea608_captions.ts",
                "h264_aac.flv",
                "hdr10_av1_portrait.mp4",
                "multi_audio_8_subs.mkv",
                "no_duration.webm",
                "hint_and_data_tracks.mp4"
            })
    void repackagingKeepsEveryFrame(String file) {
        Published published = rig.publish(Peers.corpus(file), null, "");

        published.assertDecodesCleanly();
        assertThat(Ffmpeg.frameDigests(published.master(), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(Peers.corpus(file), "v:0"));
    }

    @Test
    void surroundSoundIsRepackagedAsItIs() {
        Published published = rig.publish(Peers.corpus("eac3_51_audio_only.mp4"), null, "");

        published.assertDecodesCleanly();
        assertThat(Published.read(published.master())).contains("CODECS=\"ec-3\"");
        assertThat(rig.log()).anyMatch(line -> line.contains("browsers rarely play eac3 audio"));
        assertThat(Ffmpeg.stream(published.master(), "a:0").path("channels").asInt())
                .isEqualTo(6);
    }
}
