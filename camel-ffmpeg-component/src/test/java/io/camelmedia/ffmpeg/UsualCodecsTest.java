package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.api.WriteResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code ffmpeg:write} puts in each kind of file when the route names no codec. */
@Tag("slow")
class UsualCodecsTest {
    @TempDir
    static Path inputs;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeAll
    static void makeInputs() {
        String media = "-f lavfi -i testsrc2=size=128x96:rate=RATE -f lavfi -i sine=sample_rate=44100 -t 0.8";
        Ffmpeg.make(inputs.resolve("in.mp4"), media.replace("RATE", "25"), Ffmpeg.H264, "-c:a aac");
        Ffmpeg.make(inputs.resolve("in.mkv"), media.replace("RATE", "12.5"), "-c:v libvpx -c:a libvorbis");
        Ffmpeg.make(inputs.resolve("in.mov"), media.replace("RATE", "15"), "-c:v prores -c:a pcm_s24le");
        Ffmpeg.make(inputs.resolve("7.1.mka"), "-f lavfi -i sine=sample_rate=96000 -t 0.8 -ac 8 -c:a aac");
    }

    private static String codecs(Path file) {
        List<String> names = new ArrayList<>();
        for (JsonNode stream : Ffmpeg.probe(file, "-show_streams").path("streams")) {
            names.add(stream.path("codec_name").asText());
        }
        return String.join(" ", names);
    }

    private Path write(String input, String name) {
        rig.run(inputs.resolve(input), "ffmpeg:write?url=" + rig.file(name));
        return rig.file(name);
    }

    @ParameterizedTest
    @CsvSource({
        "in.mp4, wav, pcm_s16le",
        "in.mp4, w64, pcm_s16le",
        "in.mp4, aiff, pcm_s16be",
        "in.mp4, caf, pcm_s16be",
        "in.mp4, flac, flac",
        "in.mp4, mp3, mp3",
        "in.mp4, ac3, ac3",
        "in.mp4, ogg, opus",
        "in.mp4, wma, wmav2",
        "in.mp4, webm, vp9 opus",
        "in.mp4, ogv, vp8 opus",
        "in.mp4, avi, h264 mp3",
        "in.mp4, m4v, h264 aac",
        "in.mp4, wmv, wmv2 wmav2",
        "in.mp4, mpg, mpeg2video mp2",
        "in.mp4, mxf, mpeg2video pcm_s16le",
        "in.mp4, gif, gif",
        "in.mkv, ogg, vorbis",
        "in.mkv, opus, opus",
        "in.mkv, m4a, aac",
        "in.mkv, aac, aac",
        "in.mkv, mp4, h264 aac",
        "in.mkv, mov, h264 aac",
        "in.mkv, 3gp, h264 aac",
        "in.mkv, flv, h264 aac",
        "in.mkv, ts, h264 aac",
        "in.mkv, avi, h264 mp3",
        "in.mkv, vob, mpeg2video ac3",
        "in.mkv, mkv, vp8 vorbis",
        "7.1.mka, flv, aac",
        "7.1.mka, ac3, ac3",
        "7.1.mka, wma, wmav2",
        "7.1.mka, spx, speex",
        "in.mov, mov, prores pcm_s24le",
        "in.mov, mp4, h264 aac",
        "in.mov, aiff, pcm_s24be",
        "in.mov, mxf, mpeg2video pcm_s24le"
    })
    void aTrackIsCopiedIfTheUsualReadersTakeItAndElseConverted(String input, String extension, String codecs) {
        Path file = write(input, "out." + extension);

        assertThat(codecs(file)).isEqualTo(codecs);
        Ffmpeg.assertDecodesCleanly(file);
        if (!extension.equals("gif")) {
            assertThat(Ffmpeg.audioSeconds(file, "a:0")).isCloseTo(0.8, within(0.1));
        }
    }

    @ParameterizedTest
    @CsvSource({"avi, h264 mp3", "mpg, mpeg2video mp2", "mxf, mpeg2video pcm_s16le", "mka, aac", "opus, opus"})
    void aTranscodeStepThatNamesNoCodecMakesTheSameChoice(String extension, String codecs) {
        Path file = rig.write(inputs.resolve("in.mkv"), "size=48p", "out." + extension);

        assertThat(codecs(file)).isEqualTo(codecs);
        Ffmpeg.assertDecodesCleanly(file);
    }

    @ParameterizedTest
    @CsvSource({"wav, pcm_s16le", "avi, h264 mp3", "mxf, mpeg2video pcm_s16le"})
    void soDoesALiveStream(String extension, String codecs) throws Exception {
        Path file = rig.file("live." + extension);
        Live live = new Live(
                rig, "ffmpeg:source?realtime=true&url=" + inputs.resolve("in.mp4"), "ffmpeg:write?url=" + file);

        live.next(WriteResult.class);
        live.stop();

        assertThat(codecs(file)).isEqualTo(codecs);
        Ffmpeg.assertDecodesCleanly(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "au"})
    void javaReadsTheSamples(String extension) throws Exception {
        try (AudioInputStream audio = AudioSystem.getAudioInputStream(
                write("in.mp4", "out." + extension).toFile())) {
            AudioFormat format = audio.getFormat();

            assertThat(format.getEncoding()).isEqualTo(AudioFormat.Encoding.PCM_SIGNED);
            assertThat(audio.readAllBytes().length / (double) format.getFrameSize() / format.getSampleRate())
                    .isCloseTo(0.8, within(0.05));
        }
    }

    @Test
    void onlyTheTrackThatDoesNotFitIsEncoded() {
        assertThat(Ffmpeg.frameDigests(write("in.mp4", "out.avi"), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(inputs.resolve("in.mp4"), "v:0"));
    }

    @Test
    void aCodecThatTheRouteNamesIsKept() {
        assertThat(codecs(rig.write(inputs.resolve("in.mp4"), "audioCodec=copy", "out.avi")))
                .isEqualTo("h264 aac");
    }
}
