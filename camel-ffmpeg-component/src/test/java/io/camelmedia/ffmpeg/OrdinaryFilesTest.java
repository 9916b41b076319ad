package io.camelmedia.ffmpeg;

import static io.camelmedia.testing.Ffmpeg.FLASH_AND_BEEP;
import static io.camelmedia.testing.Ffmpeg.H264;
import static io.camelmedia.testing.Ffmpeg.PATTERN;
import static io.camelmedia.testing.Ffmpeg.TONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The oddities of ordinary files, each packaged with no options. */
class OrdinaryFilesTest {
    private static final double ONE_FRAME = 0.04;
    private static final String CORNERS = "scale=2:2:flags=area";

    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource({
        "0, 1, -1, 0, 90x160, 1",
        "-1, 0, 0, -1, 160x90, 3",
        "0, -1, 1, 0, 90x160, 2",
        "-1, 0, 0, 1, 160x90, 1",
        "1, 0, 0, -1, 160x90, 2",
        "0, 1, 1, 0, 90x160, 0",
        "0, -1, -1, 0, 90x160, 3"
    })
    void turnedAndMirroredClipsComeOutUpright(int a, int b, int c, int d, String size, int brightCorner)
            throws IOException {
        Path clip = Ffmpeg.make(
                rig.file("phone.mp4"),
                "-f lavfi -i color=black:size=160x90,drawbox=w=80:h=45:color=white:t=fill -t 0.4",
                H264);
        byte[] bytes = Files.readAllBytes(clip);
        int matrix = new String(bytes, StandardCharsets.ISO_8859_1).lastIndexOf("tkhd") + 44;
        ByteBuffer.wrap(bytes)
                .putInt(matrix, a << 16)
                .putInt(matrix + 4, b << 16)
                .putInt(matrix + 12, c << 16)
                .putInt(matrix + 16, d << 16);

        Published published = rig.publish(Files.write(clip, bytes));

        assertThat(Ffmpeg.size(published.master(), "v:0")).isEqualTo(size);
        assertThat(Ffmpeg.stream(published.master(), "v:0").toString()).doesNotContain("Display Matrix");
        int[] corners = Ffmpeg.grey(published.master(), CORNERS);
        assertThat(IntStream.range(0, 4).filter(corner -> corners[corner] > 128))
                .containsExactly(brightCorner);
    }

    @ParameterizedTest
    @CsvSource({
        "odd.mkv, -vf scale=321:181 -pix_fmt yuv444p -aspect 321:181, 320x180",
        "wide-pixels.mp4, '-vf scale=240:180,setsar=4/3 -pix_fmt yuv420p', 320x180",
        "ten-bit.mp4, -pix_fmt yuv422p10le, 320x180",
        "rgb.mov, -c:v qtrle, 320x180",
        "grey.mkv, -c:v ffv1 -pix_fmt gray, 320x180",
        "animation.gif, -pix_fmt rgb8, 320x180",
        "b-frames.avi, -c:v mpeg4 -bf 2, 320x180",
        "h264.avi, -c:v libx264 -pix_fmt yuv420p, 320x180",
        "raw.h264, -pix_fmt yuv420p, 320x180",
        "program.mpg, -c:v mpeg2video -bf 2, 320x180",
        "windows.wmv, -c:v wmv2, 320x180"
    })
    void unusualFramesBecomePlainOnes(String name, String encoding, String size) {
        Published published = rig.publish(Ffmpeg.make(rig.file(name), PATTERN, "-t 1", encoding));

        published.assertDecodesCleanly();
        JsonNode video = Ffmpeg.stream(published.master(), "v:0");
        assertThat(published.sizes()).containsExactly(size);
        assertThat(video.path("pix_fmt").asText()).isEqualTo("yuv420p");
        assertThat(video.path("sample_aspect_ratio").asText()).isEqualTo("1:1");
        assertThat(Ffmpeg.frameTimes(published.master(), "v:0")).hasSize(25);
    }

    @Test
    void fullRangeKeepsItsLevels() {
        Path clip = Ffmpeg.make(
                rig.file("full.mp4"), "-f lavfi -i color=0x202020:size=160x90 -t 0.4 -c:v libx264 -pix_fmt yuvj420p");

        Published published = rig.publish(clip);

        assertThat(Ffmpeg.stream(published.master(), "v:0").path("color_range").asText())
                .isEqualTo("tv");
        assertThat(Ffmpeg.grey(published.master(), CORNERS)[0]).isCloseTo(0x20, within(3));
    }

    @Test
    void theSmallRungsOfAnUntaggedHdSourceSayThatTheyAreHd() {
        Path clip = Ffmpeg.make(rig.file("hd.mp4"), "-f lavfi -i color=red:size=1280x720 -t 0.2", H264);

        assertThat(Ffmpeg.stream(rig.publish(clip, "ladder=180p", "").master(), "v:0")
                        .path("color_space")
                        .asText())
                .isEqualTo("bt709");
    }

    // Each luma code is the reference white of its transfer function.
    @ParameterizedTest
    @CsvSource({"smpte2084, 573", "arib-std-b67, 721"})
    void hdrIsToneMappedSoThatWhiteIsBright(String transfer, int white) {
        Path clip = hdr(transfer, white);

        Published published = rig.publish(clip);

        assertThat(Ffmpeg.stream(published.master(), "v:0")
                        .path("color_transfer")
                        .asText())
                .isEqualTo("bt709");
        assertThat(Ffmpeg.grey(published.master(), CORNERS)[0]).isBetween(205, 250);
    }

    @Test
    void tenBitOutputKeepsHdr() {
        Published published = rig.publish(hdr("smpte2084", 573), "videoCodec=hevc&pixelFormat=yuv420p10le", "");

        JsonNode video = Ffmpeg.stream(published.master(), "v:0");
        assertThat(video.path("color_transfer").asText()).isEqualTo("smpte2084");
        assertThat(Published.read(published.master()))
                .contains("VIDEO-RANGE=PQ")
                .contains("hvc1.2.4.");
        assertThat(Ffmpeg.probe(published.master(), "-show_frames -read_intervals %+#1")
                        .toString())
                .contains("\"max_content\":1000");
    }

    private Path hdr(String transfer, int luma) {
        return Ffmpeg.make(
                rig.file("hdr.mp4"),
                "-f lavfi -i color=size=160x96,format=yuv420p10le,geq=" + luma + ":512:512 -t 0.2 -c:v libx265",
                "-x265-params log-level=none:max-cll=1000,400 -color_primaries bt2020 -colorspace bt2020nc -color_trc "
                        + transfer);
    }

    @Test
    void interlacedVideoLosesItsCombs() {
        Path clip = Ffmpeg.make(
                rig.file("fields.ts"),
                "-f lavfi -i color=black:size=320x192:rate=50,geq=lum='if(lt(mod(X-N*12+3200,80),40),220,30)':cb=128:cr=128",
                "-t 1 -vf interlace=lowpass=0 -c:v mpeg2video -q:v 2 -flags +ilme+ildct");

        assertThat(combing(clip)).isGreaterThan(20);
        assertThat(combing(rig.publish(clip).master())).isLessThan(4);
    }

    private static double combing(Path video) {
        int[] pixels = Ffmpeg.grey(video, "trim=start_frame=10");
        return IntStream.range(320, pixels.length)
                .map(i -> Math.abs(pixels[i] - pixels[i - 320]))
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "plain.mp4 | -g 25",
                "late-start.ts | -g 25 -output_ts_offset 1000",
                "near-the-wrap.ts | -g 25 -output_ts_offset 95441",
                "variable.mp4 | -vf select='gt(t,1.5)+not(mod(n,7))' -vsync vfr",
                "late-audio.mkv | -af atrim=start=0.7",
                "late-video.mkv | -vf trim=start=0.6 -vsync passthrough",
                "audio-gap.mkv | -af aselect='not(between(t,0.5,1.2))' -c:a pcm_s16le",
                "opus.mkv | -c:a libopus",
                "mp3.flv | -c:a libmp3lame -ar 44100",
                "surround.mp4 | -ac 6 -c:a ac3"
            })
    void audioStaysWithinAFrameOfTheVideo(String name, String encoding) {
        Published published = rig.publish(
                Ffmpeg.make(rig.file(name), FLASH_AND_BEEP, "-t 3", H264, "-c:a aac", encoding),
                "ladder=auto",
                "segmentDuration=1s");

        assertThat(published.result().durationSeconds()).isCloseTo(3, within(0.1));
        assertThat(Ffmpeg.audioDelays(published.master()))
                .singleElement()
                .satisfies(delay -> assertThat(delay).isCloseTo(0, within(ONE_FRAME)));
        assertThat(Ffmpeg.audioDelays(published.mpd()).get(0)).isCloseTo(0, within(ONE_FRAME));
    }

    @Test
    void anEditListIsHonoured() {
        Path whole = Ffmpeg.make(rig.file("whole.mp4"), FLASH_AND_BEEP, "-t 3", H264, "-c:a aac");

        Published published = rig.publish(Ffmpeg.make(rig.file("trimmed.mp4"), "-ss 1.2 -i", whole, "-c copy"));

        assertThat(Ffmpeg.frameTimes(published.master(), "v:0")).hasSize(45);
        assertThat(Ffmpeg.audioDelays(published.master()).get(0)).isCloseTo(0, within(ONE_FRAME));
    }

    @Test
    void aVariableFrameRateBecomesConstant() {
        Path clip = Ffmpeg.make(rig.file("screen.mp4"), PATTERN, "-t 4 -vf select='lt(t,1)+gt(t,3)' -vsync vfr", H264);

        List<Double> times = Ffmpeg.frameTimes(rig.publish(clip).master(), "v:0");

        assertThat(times).hasSize(100);
        assertThat(IntStream.range(1, 100).mapToObj(i -> times.get(i) - times.get(i - 1)))
                .allSatisfy(step -> assertThat(step).isCloseTo(0.04, within(1e-4)));
    }

    @ParameterizedTest
    @CsvSource({"5, 1", "1, 5"})
    void theShorterTrackIsFilledToTheEnd(int videoSeconds, int audioSeconds) {
        Published published = rig.publish(Ffmpeg.make(
                rig.file("uneven.mp4"),
                PATTERN + ":duration=" + videoSeconds,
                TONE + ":duration=" + audioSeconds,
                H264,
                "-g 25"));

        assertThat(Ffmpeg.frameTimes(published.master(), "v:0")).hasSizeBetween(125, 126);
        assertThat(Ffmpeg.audioSeconds(published.master(), "a:0")).isCloseTo(5, within(0.07));
    }

    @ParameterizedTest
    @ValueSource(strings = {"320x180", "120x120"})
    void aChangeOfFormatAndClockMidwayKeepsOneShapeAndTheSync(String secondSize) throws IOException {
        Path first = Ffmpeg.make(rig.file("1.ts"), FLASH_AND_BEEP, "-t 3", H264, "-g 25 -c:a aac -ac 2");
        Path second = Ffmpeg.make(
                rig.file("2.ts"),
                FLASH_AND_BEEP,
                "-t 3",
                H264,
                "-g 25 -vf scale=" + secondSize + ",setsar=1 -c:a aac -ac 1 -ar 44100");
        Files.write(first, Files.readAllBytes(second), StandardOpenOption.APPEND);

        Published published = rig.publish(first);

        published.assertDecodesCleanly();
        assertThat(published.result().durationSeconds()).isCloseTo(6, within(0.25));
        assertThat(Ffmpeg.probe(published.master(), "-select_streams v -show_entries frame=width")
                        .findValuesAsText("width"))
                .containsOnly("160");
        assertThat(Ffmpeg.audioDelays(published.master()))
                .hasSize(2)
                .allSatisfy(delay -> assertThat(delay).isCloseTo(0, within(ONE_FRAME)));
    }

    @ParameterizedTest
    @CsvSource({"0.04, 1", "0.4, 10"})
    void aClipShorterThanASegmentIsOneSegment(double seconds, int frames) {
        Published published = rig.publish(Ffmpeg.clip(rig.file("short.mp4"), seconds));

        assertThat(published.durations("video-180p")).containsExactly(seconds);
        assertThat(Ffmpeg.frameTimes(published.master(), "v:0")).hasSize(frames);
    }

    @Test
    void loudSurroundSoundIsMixedDownWithoutClipping() {
        Path loud =
                Ffmpeg.make(rig.file("loud.mka"), "-f lavfi -i aevalsrc=0.9*sin(2*PI*300*t):c=5.1:d=1 -c:a pcm_f32le");

        String log = Ffmpeg.run("ffmpeg", "-i", rig.publish(loud).master(), "-af atrim=0.2:0.8,astats -f null -")
                .errors();

        assertThat(Ffmpeg.numbers(log, "Peak level dB: (\\S+)")).hasSize(3).allMatch(peak -> peak < 0 && peak > -6);
    }

    @Test
    void anMp4WithItsIndexAtTheEndCanArriveAsAStream() throws IOException {
        Path clip = Ffmpeg.clip(rig.file("upload.mp4"), 2);
        rig.context().setStreamCaching(false);

        Message result = rig.call(
                rig.route("ffmpeg:package?" + rig.sink()),
                Files.newInputStream(clip),
                Map.of(Exchange.FILE_NAME, "in/upload.mp4"));

        assertThat(result.getHeader(FfmpegConstants.NAME)).isEqualTo("upload");
        assertThat(Ffmpeg.frameDigests(rig.out().resolve("upload/master.m3u8"), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "my holiday",
                "take #2",
                "100% %d",
                "http:12:30",
                "夏休み Привет",
                "${date:now} {{key}} a&b=c?",
                "-i 'x'"
            })
    void aFilesNameIsOnlyText(String name) throws IOException {
        Path clip = Files.move(Ffmpeg.clip(rig.file("clip.mp4"), 0.4), rig.file(name + ".mp4"));

        Published published = rig.publish(clip);
        rig.run(clip, "ffmpeg:write?url=" + rig.file("copies") + "/${header.CamelMediaName}.mkv");

        assertThat(published.master()).isEqualTo(rig.out().resolve(name).resolve("master.m3u8"));
        assertThat(Rig.filesIn(rig.file("copies"))).containsExactly(name + ".mkv");
        Ffmpeg.assertDecodesCleanly(
                Files.move(published.master().getParent(), rig.file("plain")).resolve("master.m3u8"));
    }

    @Test
    void locationTagsAreNotCarriedOver() throws IOException {
        Path clip = Ffmpeg.make(
                rig.file("tagged.mov"),
                PATTERN,
                "-t 0.4",
                H264,
                "-metadata location=+48.8577+002.2950/ -metadata:s:v location=+48.8577+002.2950/");
        assertThat(Files.readString(clip, StandardCharsets.ISO_8859_1)).contains("48.8577");

        rig.publish(clip);
        rig.run(clip, "ffmpeg:write?url=" + rig.out().resolve("copy.mov"));

        for (String file : Rig.filesIn(rig.out())) {
            assertThat(Files.readString(rig.out().resolve(file), StandardCharsets.ISO_8859_1))
                    .doesNotContain("48.8577", "loci");
        }
    }
}
