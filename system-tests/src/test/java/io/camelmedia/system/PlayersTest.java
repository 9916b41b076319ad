package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Outputs play to the end, seek and switch quality in Chromium, in each player. */
@Tag("browser")
class PlayersTest {
    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @RegisterExtension
    final Rig rig = new Rig();

    static Stream<Arguments> outputs() {
        return Stream.of(
                Arguments.of("hint_and_data_tracks.mp4", "ladder=auto", "segmentDuration=4s"),
                Arguments.of("cea608_captions.ts", "ladder=copy,90p&audioCodec=copy", "segmentDuration=2s"),
                Arguments.of("hdr10_av1_portrait.mp4", "ladder=360p,180p", "segmentDuration=1s"),
                Arguments.of("start_at_10s_anamorphic.mp4", "ladder=240p,120p", "segmentDuration=1s"),
                Arguments.of(
                        "no_duration.webm", "ladder=240p,120p&videoCodec=vp9&audioCodec=opus", "segmentDuration=2s"),
                Arguments.of("aac_51_720p.mp4", "ladder=240p,120p&videoCodec=av1", "segmentDuration=2s"),
                Arguments.of("aac_51_720p.mp4", "ladder=240p,120p", "segmentDuration=2s&segmentFormat=ts"),
                Arguments.of("ad_marker_80s.ts", "ladder=auto", "segmentDuration=4s"),
                Arguments.of("cover_art.mp3", "ladder=auto", "segmentDuration=1s"));
    }

    /** Returns each player with each manifest that it reads. */
    private static List<Map.Entry<String, String>> players(PackageResult result) {
        List<Map.Entry<String, String>> pairs =
                new ArrayList<>(List.of(Map.entry("hls", result.hls()), Map.entry("shaka", result.hls())));
        if (result.dash() != null) {
            pairs.addAll(List.of(Map.entry("dash", result.dash()), Map.entry("shaka", result.dash())));
        }
        return pairs;
    }

    @ParameterizedTest
    @MethodSource("outputs")
    void playsInEveryPlayer(String file, String transcode, String packaging) {
        Published published = rig.publish(Peers.corpus(file), transcode, packaging);

        assertThat(players(published.result())).allSatisfy(pair -> {
            JsonNode seen = BROWSER.play(pair.getKey(), rig.out(), pair.getValue(), "{}", false);

            assertThat(seen.path("heights"))
                    .map(JsonNode::asInt)
                    .isEqualTo(published.renditions(TrackType.VIDEO).stream()
                            .map(Rendition::height)
                            .toList());
            assertThat(seen.path("endedAt").asDouble())
                    .isCloseTo(published.result().durationSeconds(), within(0.25));
            assertThat(seen.path("audioBytes").asInt() > 0)
                    .isEqualTo(!published.renditions(TrackType.AUDIO).isEmpty());
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"cmaf", "ts"})
    void aesWithRotatingKeysPlays(String segments) {
        PackageResult result = rig.run(
                        Ffmpeg.clip(rig.file("clip.mp4"), 5),
                        "ffmpeg:transcode?ladder=180p,90p",
                        "ffmpeg:package?" + rig.sink()
                                + "&segmentDuration=1s&encryption=aes-128&keyRotation=2&keyUrl=/keys&keySink=file:"
                                + rig.file("keys") + "&segmentFormat=" + segments)
                .getBody(PackageResult.class);

        assertThat(Rig.filesIn(rig.file("keys"))).hasSize(3);
        assertThat(players(result))
                .allSatisfy(pair -> assertPlayedWhole(
                        BROWSER.play(pair.getKey(), rig.file(""), "out/" + pair.getValue(), "{}", false)));
    }

    @Test
    void cencPlaysInShakaPlayerWithTheKeyAndNotWithout() throws IOException {
        String key = "00112233445566778899aabbccddeeff";
        String id = "0123456789abcdef0123456789abcdef";
        String cenc = "segmentDuration=1s&encryption=cenc&key=" + key + "&keyId=" + id;
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 5);
        PackageResult given = rig.publish(clip, "ladder=180p,90p", cenc).result();
        PackageResult fetched = rig.publish(clip, "ladder=copy,90p", cenc + "&name=fetched&keyUrl=/the.key")
                .result();
        Files.write(rig.out().resolve("the.key"), HexFormat.of().parseHex(key));

        for (String manifest : List.of(given.dash(), given.hls())) {
            assertPlayedWhole(BROWSER.play(
                    "shaka",
                    rig.out(),
                    manifest,
                    "{\"drm\": {\"clearKeys\": {\"" + id + "\": \"" + key + "\"}}}",
                    false));
        }
        assertPlayedWhole(BROWSER.play("shaka", rig.out(), fetched.hls(), "{}", false));
        // Shaka's errors of category 6 are those of DRM.
        assertThatThrownBy(() -> BROWSER.play("shaka", rig.out(), given.dash(), "{}", false))
                .hasMessageContaining("Shaka Error 6");
    }

    private static void assertPlayedWhole(JsonNode seen) {
        assertThat(seen.path("heights")).map(JsonNode::asInt).containsExactly(180, 90);
        assertThat(seen.path("endedAt").asDouble()).isCloseTo(5, within(0.25));
        assertThat(seen.path("audioBytes").asInt()).isPositive();
    }

    @Test
    void languagesAndSubtitlesReachEveryPlayer() throws IOException {
        Path cues = Files.writeString(rig.file("cues.srt"), "1\n00:00:01,000 --> 00:00:02,500\nGrüß Gott\n");
        Path film = Ffmpeg.make(
                rig.file("film #1.mkv"),
                Ffmpeg.PATTERN,
                Ffmpeg.TONE,
                "-i",
                cues,
                "-t 4 -map 0 -map 1 -map 1 -map 2",
                Ffmpeg.H264,
                "-c:a flac -metadata:s:a:0 language=eng -metadata:s:a:1 language=fre -metadata:s:s:0 language=ger");

        assertThat(players(rig.publish(film, "ladder=180p,90p", "segmentDuration=2s")
                        .result()))
                .allSatisfy(pair -> {
                    JsonNode seen = BROWSER.play(pair.getKey(), rig.out(), pair.getValue(), "{}", true);

                    assertThat(seen.path("languages")).map(JsonNode::asText).containsExactlyInAnyOrder("en", "fr");
                    assertThat(seen.at("/cue/text").asText()).isEqualTo("Grüß Gott");
                    assertThat(seen.at("/cue/start").asDouble()).isCloseTo(1, within(0.1));
                });
    }
}
