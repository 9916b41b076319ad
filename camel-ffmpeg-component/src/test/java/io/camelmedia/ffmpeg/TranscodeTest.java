package io.camelmedia.ffmpeg;

import static io.camelmedia.testing.Ffmpeg.FLASH_AND_BEEP;
import static io.camelmedia.testing.Ffmpeg.H264;
import static io.camelmedia.testing.Ffmpeg.PATTERN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import io.camelmedia.api.WriteResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TranscodeTest {
    private static final String WIDE = "-f lavfi -i testsrc2=size=854x480:rate=25";

    @RegisterExtension
    final Rig rig = new Rig();

    private Path clip(double seconds) {
        return Ffmpeg.clip(rig.file("clip.mp4"), seconds);
    }

    @ParameterizedTest
    @CsvSource({
        "h264, aac, h264, avc1.64000c, mp4a.40.2",
        "hevc, mp3, hevc, hvc1.1.6.L60.90, mp4a.40.34",
        "vp9, opus, vp9, vp09.00.11.08, opus",
        "av1, aac, av1, av01.0.00M.08, mp4a.40.2",
        "libopenh264, aac, h264, avc1.640c0c, mp4a.40.2"
    })
    void everyCodecMakesAnAlignedLadderWithExactCodecStrings(
            String video, String audio, String decoded, String videoString, String audioString) {
        Published published = rig.publish(
                clip(2.6), "ladder=180p,90p@100k&videoCodec=" + video + "&audioCodec=" + audio, "segmentDuration=1s");

        published.assertDecodesCleanly();
        assertThat(Ffmpeg.stream(published.master(), "v:0").path("codec_name").asText())
                .isEqualTo(decoded);
        assertThat(Ffmpeg.stream(published.master(), "a:0").path("codec_name").asText())
                .isEqualTo(audio);
        assertThat(published.renditions(TrackType.VIDEO).get(0).codecs()).startsWith(videoString);
        assertThat(published.renditions(TrackType.AUDIO).get(0).codecs()).isEqualTo(audioString);
        assertThat(published.durations("video-180p"))
                .containsExactly(1.0, 1.0, 0.6)
                .isEqualTo(published.durations("video-90p"));
    }

    @Test
    void theOptionsReachTheEncoders() throws IOException {
        Path file = rig.write(
                clip(2),
                "size=160x160&crf=30&preset=medium&tune=fastdecode&pixelFormat=yuv444p&frameRate=10&gop=5&bFrames=1&threads=1"
                        + "&videoOptions.x264-params=ref=2&sampleRate=22050&channels=2&audioBitrate=32k",
                "out.mp4");

        assertThat(Ffmpeg.size(file, "v:0")).isEqualTo("160x90");
        assertThat(Ffmpeg.stream(file, "v:0").path("pix_fmt").asText()).isEqualTo("yuv444p");
        assertThat(Ffmpeg.frameTimes(file, "v:0")).hasSize(20);
        assertThat(Ffmpeg.keyframeTimes(file, "v:0")).containsExactly(0.0, 0.5, 1.0, 1.5);
        // x264 writes its settings into the stream.
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                .contains("crf=30.0", "subme=7", "cabac=0", "bframes=1", " threads=1 ", " ref=2 ");
        JsonNode audio = Ffmpeg.stream(file, "a:0");
        assertThat(List.of(
                        audio.path("sample_rate").asInt(),
                        audio.path("channels").asInt()))
                .containsExactly(22_050, 2);
        assertThat(audio.path("bit_rate").asInt()).isCloseTo(32_000, withinPercentage(20));
    }

    @Test
    void rungsKeepTheirBitRatesAndTheirKeyframesAgree() {
        Path noisy = Ffmpeg.make(
                rig.file("noisy.mp4"),
                "-f lavfi -i testsrc2=size=320x180:rate=30000/1001,noise=alls=30:allf=t,negate=enable='gt(t,3.3)' -t 9",
                H264);

        Published published = rig.publish(noisy, "ladder=160x90@100k,320x180@400k", "segmentDuration=3s");

        assertThat(published.sizes()).containsExactly("320x180", "160x90");
        assertThat(published.renditions(TrackType.VIDEO).get(0).averageBitRate())
                .isCloseTo(400_000, withinPercentage(20));
        assertThat(published.renditions(TrackType.VIDEO).get(1).averageBitRate())
                .isCloseTo(100_000, withinPercentage(20));
        assertThat(Ffmpeg.keyframeTimes(published.master(), "v:0"))
                .hasSize(6)
                .isEqualTo(Ffmpeg.keyframeTimes(published.master(), "v:1"));
    }

    @Test
    void autoPassesAFittingSourceThroughAndSaysSo() {
        Path source = Ffmpeg.make(
                rig.file("fits.mp4"),
                WIDE,
                "-t 5 -vf select='n-70' -vsync vfr",
                H264,
                "-b:v 800k -force_key_frames 0,0.8,2.2,2.4,4.08");

        Published published = rig.publish(source, "ladder=auto", "segmentDuration=2s");

        assertThat(published.sizes()).containsExactly("854x480", "640x360", "428x240");
        assertThat(Ffmpeg.frameDigests(published.master(), "v:0")).isEqualTo(Ffmpeg.frameDigests(source, "v:0"));
        assertThat(published.durations("video-240p"))
                .containsExactly(2.2, 1.88, 0.92)
                .isEqualTo(published.durations("video-480p"));
        assertThat(Ffmpeg.frameTimes(published.master(), "v:2"))
                .isEqualTo(Ffmpeg.frameTimes(published.master(), "v:0"));
        assertThat(rig.log()).anyMatch(line -> line.contains("fits.mp4: passing the source through as the top rung"));
    }

    @ParameterizedTest
    @CsvSource({
        "-g 250, ladder=auto, its keyframes would make a segment of 6s",
        "-g 25 -qp 4, ladder=auto, its bit rate is",
        "-g 25 -x264-params open-gop=1:b-adapt=0:bframes=2, ladder=auto, its GOPs are open",
        "'-g 25 -vf select=lt(n\\,50)+mod(n\\,3) -vsync vfr', ladder=auto, its frame rate varies",
        "-g 25, ladder=auto&crf=30, the options ask for changes"
    })
    void autoEncodesASourceThatDoesNotFitAndSaysWhy(String encoding, String options, String reason) {
        Published published =
                rig.publish(Ffmpeg.make(rig.file("clip.mp4"), PATTERN, "-t 6", H264, encoding), options, "");

        assertThat(published.result().renditions()).noneMatch(Rendition::copied);
        assertThat(rig.log()).anyMatch(line -> line.contains("encoding the top rung, because " + reason));
    }

    @Test
    void surroundSoundIsKeptWhenAskedFor() {
        Path surround = Ffmpeg.make(
                rig.file("surround.mka"), "-f lavfi -i sine=d=1,aformat=channel_layouts=5.1(side) -c:a ac3");

        Published published = rig.publish(surround, "channels=6", "");

        assertThat(Ffmpeg.stream(published.master(), "a:0")
                        .path("channel_layout")
                        .asText())
                .isEqualTo("5.1");
        assertThat(Published.read(published.mpd())).contains("audio_channel_configuration:2011\" value=\"6\"");
    }

    @Test
    void anExplicitLadderAlwaysEncodesAndNeverUpscales() {
        Published published = rig.publish(clip(1), "ladder=720p,360p,90p", "");

        assertThat(published.sizes()).containsExactly("320x180", "160x90");
        assertThat(published.result().renditions()).noneMatch(Rendition::copied);
    }

    @ParameterizedTest
    @ValueSource(strings = {"clip.mp4", "clip.ts", "clip.mkv"})
    void startAndEndCutToTheFrame(String name) {
        Path source = Ffmpeg.make(rig.file(name), FLASH_AND_BEEP, "-t 5", H264, "-g 25 -c:a aac");

        Path cut = rig.write(source, "start=1.4s&end=0:03", "cut.mp4");

        assertThat(Ffmpeg.frameTimes(cut, "v:0")).hasSize(40);
        assertThat(Ffmpeg.audioSeconds(cut, "a:0")).isCloseTo(1.6, within(0.03));
        assertThat(Ffmpeg.numbers(
                                Ffmpeg.run("ffmpeg", "-i", cut, "-vf blackdetect=d=0.1 -f null -")
                                        .errors(),
                                "black_end:([\\d.]+)")
                        .get(0))
                .isCloseTo(0.6, within(0.041));
        assertThat(Ffmpeg.audioDelays(cut).get(0)).isCloseTo(0, within(0.04));
        assertThatThrownBy(() -> rig.write(source, "start=9s", "late.mp4"))
                .hasMessageContainingAll("start=9s is past the end of " + name, "lasts 5");
    }

    @Test
    void copiedVideoStartsOnTheKeyframeBefore() {
        Path source = clip(5);

        Path cut = rig.write(source, "videoCodec=copy&audioCodec=copy&start=1.4s&end=3s", "cut.mp4");
        Published ladder = rig.publish(source, "ladder=copy,90p&start=1.4s", "segmentDuration=2s");

        assertThat(Ffmpeg.frameDigests(cut, "v:0").subList(0, 50))
                .isEqualTo(Ffmpeg.frameDigests(source, "v:0").subList(25, 75));
        assertThat(ladder.durations("video-90p")).containsExactly(2.0, 2.0).isEqualTo(ladder.durations("video-180p"));
    }

    @Test
    void filterGraphsShapeTheVideoAndTheAudio() {
        Path source = clip(2);

        Published cropped = rig.publish(
                source, "ladder=auto&videoFilter=RAW(crop=90:180,split[a][b];[b]hflip[c];[a][c]hstack)", "");
        Path fast = rig.write(source, "videoFilter=setpts=PTS/2&frameRate=25&audioFilter=atempo=2", "fast.mp4");

        assertThat(Ffmpeg.size(cropped.master(), "v:0")).isEqualTo("180x180");
        assertThat(Ffmpeg.frameTimes(fast, "v:0")).hasSize(25);
        assertThat(Ffmpeg.audioSeconds(fast, "a:0")).isCloseTo(1, within(0.05));
        assertThatThrownBy(() -> rig.publish(source, "videoFilter=crop=900:900", ""))
                .hasMessageContaining("videoFilter does not fit clip.mp4 (320x180)");
    }

    @ParameterizedTest
    @CsvSource({
        "out.mp4, threads=1, h264, aac",
        "out.mkv, threads=1, h264, aac",
        "out.ts, threads=1, h264, aac",
        "out.flv, threads=1, h264, aac",
        "out.webm, threads=1, vp9, opus",
        "out.mp3, threads=1, '', mp3",
        "out.wav, threads=1, '', pcm_s16le",
        "out.m4a, threads=1, '', aac",
        "out.ogg, threads=1, '', opus",
        "out.flac, threads=1, '', flac",
        "out.mov, videoCodec=prores_ks&audioCodec=pcm_s24le, prores, pcm_s24le",
        "out.avi, videoCodec=mjpeg&audioCodec=ac3, mjpeg, ac3",
        "top.mp4, 'ladder=180p,90p', h264, aac"
    })
    void writeChoosesCodecsThatItsFormatCarries(String name, String options, String video, String audio) {
        Path file = rig.write(clip(1), options, name);

        Ffmpeg.assertDecodesCleanly(file);
        assertThat(Ffmpeg.stream(file, "v").path("codec_name").asText()).isEqualTo(video);
        assertThat(Ffmpeg.stream(file, "a").path("codec_name").asText()).isEqualTo(audio);
        assertThat(Ffmpeg.audioSeconds(file, "a:0")).isCloseTo(1, within(0.07));
    }

    @Test
    void writePutsTheIndexFirstAndNeverHarmsOrLeavesAFile() throws IOException {
        Path source = clip(1);

        WriteResult result = rig.run(source, "ffmpeg:write?url=" + rig.out().resolve("copy.mp4"))
                .getBody(WriteResult.class);

        String bytes = Files.readString(Path.of(result.url()), StandardCharsets.ISO_8859_1);
        assertThat(bytes).hasSize((int) result.bytes()).containsSubsequence("moov", "mdat");
        assertThatThrownBy(() -> rig.run(source, "ffmpeg:write?url=" + source)).hasMessageContaining("is the input");
        assertThatThrownBy(() -> rig.write(source, "videoCodec=copy", "out/x.webm"))
                .hasMessageContaining("encode it instead of copying it");
        assertThatThrownBy(() -> rig.write(source, "videoFilter=loop=-1:1&size=16p&maxDuration=10s", "out/copy.mp4"))
                .hasMessageContaining("maxDuration");
        assertThat(Rig.filesIn(rig.out())).containsExactly("copy.mp4");
        assertThat(Path.of(result.url())).hasSize(result.bytes());
    }

    @Test
    void oneThreadGivesTheSameBytesEachTime() throws IOException {
        Path noisy = Ffmpeg.make(
                rig.file("noisy.mp4"),
                Ffmpeg.PATTERN,
                "-t 2 -vf noise=alls=30:allf=t",
                Ffmpeg.H264,
                "-preset ultrafast");
        byte[] first = Files.readAllBytes(rig.write(noisy, "size=90p&threads=1", "out.h264"));

        for (int run = 0; run < 12; run++) {
            assertThat(rig.write(noisy, "size=90p&threads=1", "out.h264")).hasBinaryContent(first);
        }
    }
}
