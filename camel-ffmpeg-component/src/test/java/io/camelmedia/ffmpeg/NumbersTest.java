package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A number in an option means what it says, or is refused. */
class NumbersTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private static void assertHonoured(Path file) throws IOException {
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).contains("crf=23.5 ");
        JsonNode audio = Ffmpeg.stream(file, "a:0");
        assertThat(audio.path("sample_rate").asInt()).isEqualTo(44_100);
        assertThat(audio.path("channel_layout").asText()).isEqualTo("5.1");
    }

    @Test
    void aFractionAUnitAndALayoutReachTheEncodersFromAUri() throws IOException {
        assertHonoured(
                rig.write(Ffmpeg.clip(rig.file("clip.mp4"), 0.4), "crf=23.5&sampleRate=44.1k&channels=5.1", "out.mp4"));
    }

    @Test
    void andFromProperties() throws IOException {
        Main main = new Main();
        Map.of("crf", "23.5", "sample-rate", "44.1kHz", "channels", "5.1")
                .forEach((option, value) -> main.addProperty("camel.component.ffmpeg." + option, value));
        main.configure()
                .addLambdaRouteBuilder(builder ->
                        builder.from("direct:in").to("ffmpeg:transcode").to("ffmpeg:write?url=" + rig.file("out.mp4")));
        main.start();
        try {
            main.getCamelContext()
                    .createProducerTemplate()
                    .sendBody("direct:in", Ffmpeg.clip(rig.file("clip.mp4"), 0.4));
        } finally {
            main.stop();
        }

        assertHonoured(rig.file("out.mp4"));
    }

    @Test
    void theSetterReplacesAFraction() {
        VideoOptions video = rig.context()
                .getEndpoint("ffmpeg:transcode?crf=23.5", FfmpegEndpoint.class)
                .getVideo();

        video.setCrf(30);

        assertThat(video.exactCrf()).hasToString("30");
    }

    @Test
    void aNumberFromABeanIsNotCutEither() {
        rig.context().getRegistry().bind("half", 2.5);
        rig.context().getRegistry().bind("two", 2L);

        assertThat(rig.context()
                        .getEndpoint("ffmpeg:transcode?threads=#two", FfmpegEndpoint.class)
                        .getVideo()
                        .getThreads())
                .isEqualTo(2);
        assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:transcode?threads=#half"))))
                .contains("threads=2.5 is not valid");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "transcode?crf=51.5 | it must be 0 to 51",
                "transcode?crf=30.5&videoCodec=vp9 | takes only a whole number",
                "transcode?crf=0&videoCodec=av1 | it must be 1 to 63",
                "transcode?crf=20&crf=30 | write a number",
                "transcode?sampleRate=48 | it must be 8000 to 192000",
                "transcode?sampleRate=44.1 | such as 48000, 48k or 44.1k",
                "transcode?channels=4.1 | or mono, stereo",
                "transcode?audioCodec=mp3&audioBitrate=500k | mp3 has at most 320k",
                "transcode?audioBitrate=128M | aac has at most",
                "transcode?videoBitrate=1MBps | write a bit rate",
                "transcode?audioCodec=flac&audioBitrate=128k | no bit rate to choose",
                "transcode?ladder=720p@2.5 | write a bit rate",
                "probe?maxSpoolSize=1.5 | write a size",
                "probe?maxSpoolSize=999999999999T | write a size",
                "record?directory=target/none&maxAge=6M | months in days",
                "playback?directory=target/none&start=1&speed=9 | it must be 0.25 to 8",
                "write?url=udp://127.0.0.1:70000 | The port in url",
                "source?url=rtmp://127.0.0.1:19.35/live/a | The port in url"
            })
    void aNumberThatCannotMeanWhatItSaysIsRefusedAtTheStart(String uri, String advice) {
        assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:" + uri))))
                .contains(advice);
    }

    @Test
    void soIsOneThatAMessageGives() {
        String route = rig.route("ffmpeg:source?url=udp://127.0.0.1:${header.port}");

        assertThatThrownBy(() -> rig.call(route, "", Map.of("port", "70000"))).hasMessageContaining("The port in url");
    }
}
