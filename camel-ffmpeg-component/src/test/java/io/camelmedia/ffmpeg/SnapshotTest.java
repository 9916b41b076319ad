package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.SnapshotResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("live")
class SnapshotTest {
    @RegisterExtension
    final Rig rig = new Rig();

    /** Makes four seconds, of which each is twenty grey levels lighter than the last. */
    private Path steps() {
        return Ffmpeg.make(
                rig.file("steps.mp4"),
                "-f lavfi -i color=size=320x180:rate=10,format=gray,geq=lum='40+20*floor(T)' -t 4",
                Ffmpeg.H264,
                "-g 15");
    }

    private Path take(Object input, String options) throws IOException {
        return Files.write(
                Files.createTempFile(rig.file(""), "image", ""),
                rig.run(input, "ffmpeg:snapshot?" + options).getBody(byte[].class));
    }

    private static int level(Object image, String filters) {
        return (int) Math.round(
                        Arrays.stream(Ffmpeg.grey(image, filters)).average().orElseThrow() / 20)
                * 20;
    }

    @ParameterizedTest
    @CsvSource({
        "at=2s,mjpeg,320x180,80",
        "at=1900ms&format=png&size=90p,png,160x90,60",
        "at=RAW(100%)&format=WebP&size=64x64,webp,64x36,100",
        "at=25%25,mjpeg,320x180,60"
    })
    void theImageIsTheFrameAtThatTime(String options, String codec, String size, int level) throws IOException {
        Path image = take(steps(), options);

        assertThat(Ffmpeg.stream(image, "v:0").path("codec_name").asText()).isEqualTo(codec);
        assertThat(Ffmpeg.size(image, "v:0")).isEqualTo(size);
        assertThat(level(image, "null")).isEqualTo(level);
    }

    @Test
    void autoPassesOverBlackAndAJpegHasTheVideosColours() throws IOException {
        Path late = Ffmpeg.make(
                rig.file("late.mp4"),
                "-f lavfi -i color=black:size=320x180,drawbox=w=160:color=0xC82828:t=fill:enable='gt(t,2)',format=rgb24,scale=out_color_matrix=bt709,format=yuv420p -t 4",
                Ffmpeg.H264,
                "-colorspace bt709");

        int colour =
                javax.imageio.ImageIO.read(take(late, "format=jpg").toFile()).getRGB(80, 90);

        assertThat(colour >> 16 & 0xFF).isCloseTo(0xC8, within(6));
        assertThat(colour >> 8 & 0xFF).isCloseTo(0x28, within(6));
    }

    @Test
    void aGifHasItsLengthAndAPaletteOfItsOwn() throws IOException {
        Path gif = take(steps(), "format=gif&start=1500ms&duration=2s&fps=5&size=160x160");

        assertThat(Ffmpeg.frameTimes(gif, "v:0")).hasSize(10).endsWith(1.8);
        assertThat(Ffmpeg.size(gif, "v:0")).isEqualTo("160x90");
        // A fixed palette would dither this grey.
        assertThat(Arrays.stream(Ffmpeg.grey(gif, "null")).distinct())
                .singleElement()
                .satisfies(grey -> assertThat(grey).isCloseTo(60, within(3)));
        assertThat(level(gif, "select=eq(n\\,9)")).isEqualTo(100);
    }

    private void assertStoryboard(Path folder, int firstLevel, int tiles) {
        assertThat(Published.read(folder.resolve("storyboard.vtt")))
                .startsWith("WEBVTT\n\n00:00:00.000 --> 00:00:01.000\nstoryboard-001.jpg#xywh=0,0,160,90\n")
                .endsWith("--> 00:00:0" + tiles + ".000\nstoryboard-001.jpg#xywh=" + (tiles - 1) * 160 + ",0,160,90\n");
        assertThat(IntStream.range(0, tiles)
                        .map(tile -> level(folder.resolve("storyboard-001.jpg"), "crop=160:90:" + tile * 160 + ":0")
                                - 20 * tile))
                .containsOnly(firstLevel);
    }

    @Test
    void aStoryboardIndexesItsTilesOverSeveralSheets() {
        assertThat(rig.run(steps(), "ffmpeg:snapshot?format=storyboard&" + rig.sink())
                        .getBody())
                .isEqualTo(new SnapshotResult("steps", 1, "steps/storyboard.vtt"));
        assertStoryboard(rig.out().resolve("steps"), 40, 4);

        rig.run(Ffmpeg.clip(rig.file("many.mp4"), 4.2), "ffmpeg:snapshot?format=storyboard&every=40ms&" + rig.sink());
        assertThat(Published.read(rig.out().resolve("many/storyboard.vtt")))
                .contains("storyboard-001.jpg#xywh=1440,810,160,90", "00:00:04.040\nstoryboard-002.jpg#xywh=0,0,");
        assertThat(Ffmpeg.size(rig.out().resolve("many/storyboard-002.jpg"), "v:0"))
                .isEqualTo("1600x90");
    }

    @Test
    void packagingAddsThemFromTheFramesThatItEncodesOrElseFromTheInput() {
        rig.publish(steps(), "start=1s&videoFilter=eq=brightness=0.07", "poster=50%25&storyboard=auto&name=encoded");
        rig.publish(steps(), null, "poster=3s&storyboard=1s&name=copied");

        assertThat(level(rig.out().resolve("encoded/poster.jpg"), "null")).isEqualTo(100);
        assertStoryboard(rig.out().resolve("encoded"), 80, 3);
        assertThat(level(rig.out().resolve("copied/poster.jpg"), "null")).isEqualTo(100);
        assertStoryboard(rig.out().resolve("copied"), 40, 4);
    }

    @Test
    void aLiveStreamGivesOneStillOrOneAtEveryInterval() throws Exception {
        String source = "ffmpeg:source?url=test&size=160x90&frameRate=10";
        assertThat(rig.run(null, source, "ffmpeg:snapshot").getHeader(Exchange.CONTENT_TYPE))
                .isEqualTo("image/jpeg");

        Live live = new Live(
                rig, source + "&duration=2s&realtime=true", "ffmpeg:snapshot?every=500ms&format=png&" + rig.sink());

        assertThat(live.next(SnapshotResult.class).images()).isEqualTo(4);
        assertThat(Rig.filesIn(rig.out())).hasSize(4).allMatch(file -> file.matches("test/still-\\d{8}T[\\d.]+Z.png"));
    }

    @Test
    void whatCannotBeTakenSaysWhy() {
        assertThatThrownBy(() -> take(steps(), "at=5s")).hasMessage("5s is past the end of steps.mp4, which lasts 4s");
        assertThatThrownBy(() -> take(Ffmpeg.make(rig.file("tone.m4a"), Ffmpeg.TONE, "-t 1"), "at=auto"))
                .hasMessageContaining("has no video track; it has a:0");
        assertThatThrownBy(() -> rig.route("ffmpeg:snapshot?every=1s"))
                .rootCause()
                .hasMessageContaining("needs the option sink");
        assertThatThrownBy(() -> rig.call(
                        rig.route("ffmpeg:snapshot?file=${header.to}&" + rig.sink()),
                        steps(),
                        Map.of("to", "../x.jpg")))
                .hasMessageContaining("inside the sink");
    }
}
