package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComponentTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ffmpeg:convert | is no operation; it takes channel",
                "ffmpeg:transcod | did you mean transcode?",
                "ffmpeg:transcode?lader=auto | did you mean ladder?",
                "ffmpeg:transcode?bitrat=1M | has no option bitrat; it takes",
                "ffmpeg:package?sink=mock:x&crf=20 | give it to ffmpeg:transcode",
                "ffmpeg:package | needs the option sink",
                "ffmpeg:package?sink=streams | such as file:streams",
                "ffmpeg:package?sink=mock:x&formats=smooth | choose from hls, dash",
                "ffmpeg:package?sink=mock:x&formats=dash&segmentFormat=ts | DASH needs CMAF",
                "ffmpeg:package?sink=mock:x&segmentDuration=4 | add a unit, as in 4s",
                "ffmpeg:package?sink=mock:x&segmentDuration=0s | it must be 0.2s to 60s",
                "ffmpeg:package?sink=mock:x&name=../up | inside the sink",
                "ffmpeg:package?sink=mock:x&baseUrl=cdn | baseUrl is not valid",
                "ffmpeg:package?sink=mock:x&lowLatency=true | needs sink=ffmpeg:origin",
                "ffmpeg:package?sink=ffmpeg:origin&lowLatency=true&segmentFormat=ts | needs HLS in CMAF",
                "ffmpeg:package?sink=ffmpeg:origin&partDuration=1s | partDuration cannot go with",
                "ffmpeg:package?sink=mock:x&window=60 | add a unit",
                "ffmpeg:package?sink=mock:x&utcTimingUrl=clock | utcTimingUrl is not valid",
                "ffmpeg:source?url=clip.mp4&listen=true | listen=true needs an rtmp, rtsp or http url",
                "ffmpeg:source?url=rtmp://127.0.0.1/a/b&loop=true | loop cannot go with a live url",
                "ffmpeg:source?url=rtsp://127.0.0.1/a&password=x | password needs the option username",
                "ffmpeg:source?url=v4l2: | url names no device",
                "ffmpeg:write?url=rtmp://127.0.0.1/a/b&format=mp4 | rtmp cannot stream mp4",
                "ffmpeg:channel | needs a name",
                "ffmpeg:serve?allowOrigin=example | write * or one origin",
                "ffmpeg:select?tracks=x:1 | names no track",
                "ffmpeg:transcode?ladder=720 | is no rung",
                "ffmpeg:transcode?ladder=auto&size=720p | size cannot go with a ladder",
                "ffmpeg:transcode?videoCodec=copy&crf=20 | crf cannot go with copied video",
                "ffmpeg:transcode?audioCodec=copy&channels=2 | channels cannot go with",
                "ffmpeg:transcode?videoCodec=aac | choose h264",
                "ffmpeg:transcode?crf=60 | it must be 0 to 51",
                "ffmpeg:transcode?preset=quick | choose from ultrafast",
                "ffmpeg:transcode?tune=nice | Error setting preset/tune",
                "ffmpeg:transcode?pixelFormat=rgb24 | libx264 takes yuv420p",
                "ffmpeg:transcode?videoOptions.nope=1 | has no option nope",
                "ffmpeg:transcode?videoBitrate=2500 | such as 128k",
                "ffmpeg:transcode?audioCodec=opus&sampleRate=44100 | libopus takes",
                "ffmpeg:transcode?audioCodec=mp3&channels=6 | audio options cannot work",
                "ffmpeg:transcode?videoFilter=nosuch | No such filter",
                "ffmpeg:transcode?videoFilter=volume=2 | videoFilter cannot work",
                "ffmpeg:transcode?audioFilter=asplit | one input and one output",
                "ffmpeg:transcode?start=5s&end=2s | after start",
                "ffmpeg:write?url=out.xyz | cannot tell a single-file format",
                "ffmpeg:write?url=out.m3u8 | use ffmpeg:package",
                "ffmpeg:write?url=${body} | set allowedFolder",
                "ffmpeg:source?url=test&duration=1s&size=321x180 | even sides",
                "ffmpeg:source?url=clip.mp4&size=320x180 | only with url=test",
                "ffmpeg:probe?maxSize=big | such as 1280x720"
            })
    void aWrongOptionFailsWhenTheRouteStarts(String uri, String advice) {
        assertThat(Causes.describe(catchThrowable(() -> rig.route(uri)))).contains(advice);
    }

    @Test
    void theComponentsDefaultsComeFromPropertiesAndAnEndpointOverrulesThem() throws Exception {
        Path properties = Files.writeString(rig.file("application.properties"), """
                camel.component.ffmpeg.ladder=90p,54p
                camel.component.ffmpeg.segment-duration=1s
                camel.component.ffmpeg.b-frames=0
                camel.component.ffmpeg.video-options[profile]=main
                camel.component.ffmpeg.sink=file:%s
                """.formatted(rig.out()));
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 2);
        Main main = new Main();
        main.setPropertyPlaceholderLocations("file:" + properties);
        main.configure().addLambdaRouteBuilder(builder -> {
            builder.from("direct:own").to("ffmpeg:transcode?size=72p").to("ffmpeg:package?segmentDuration=2s");
            builder.from("direct:defaults").to("ffmpeg:transcode").to("ffmpeg:package");
        });
        main.start();
        try {
            assertThat(main.getCamelTemplate()
                            .requestBody("direct:defaults", clip, PackageResult.class)
                            .renditions())
                    .extracting(rendition -> rendition.id() + " " + rendition.segments() + " "
                            + rendition.codecs().substring(0, 7))
                    .containsExactly("video-90p 2 avc1.4d", "video-54p 2 avc1.4d", "audio 2 mp4a.40");
            assertThat(main.getCamelTemplate()
                            .requestBody("direct:own", clip, PackageResult.class)
                            .renditions())
                    .extracting(rendition -> rendition.id() + " " + rendition.segments())
                    .containsExactly("video-72p 1", "audio 1");
        } finally {
            main.stop();
        }
    }

    @Test
    void probeDescribesTheInputAndLeavesItsStream() {
        Message message = rig.run(Ffmpeg.clip(rig.file("clip.mp4"), 2).toFile(), "ffmpeg:probe");

        assertThat(message.getHeaders())
                .containsAllEntriesOf(Map.of(
                        FfmpegConstants.NAME,
                        "clip",
                        FfmpegConstants.DURATION,
                        2.0,
                        FfmpegConstants.WIDTH,
                        320,
                        FfmpegConstants.FRAME_RATE,
                        25.0,
                        FfmpegConstants.VIDEO_CODEC,
                        "h264",
                        FfmpegConstants.CHANNELS,
                        1,
                        FfmpegConstants.SUBTITLE_TRACKS,
                        0));
        assertThat(message.getHeader(FfmpegConstants.INFO))
                .isEqualTo(message.getBody(MediaStream.class).info());
        assertThat(message.getBody(String.class)).isEqualTo("MediaStream[clip]");
    }

    @Test
    void filesStreamsAndBytesConvertToMediaStreams() throws IOException {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 1);
        rig.routes(builder -> builder.from("direct:convert")
                .convertBodyTo(MediaStream.class)
                .to("ffmpeg:write?url=" + rig.file("copy.mkv")));

        for (Object body : List.of(clip, clip.toFile(), Files.readAllBytes(clip), Files.newInputStream(clip))) {
            assertThat(rig.call("direct:convert", body, Map.of())
                            .getBody(WriteResult.class)
                            .durationSeconds())
                    .isCloseTo(1, within(0.03));
        }
        assertThat(rig.publish(rig.context().getTypeConverter().convertTo(MediaStream.class, clip))
                        .result()
                        .name())
                .isEqualTo("clip");
    }

    @Test
    void theTestPatternBeginsARouteEachTimeThatItStarts() throws Exception {
        List<WriteResult> results = new CopyOnWriteArrayList<>();
        Path file = rig.file("pattern.mp4");
        rig.routes(builder -> builder.from("ffmpeg:source?url=test&size=160x90&frameRate=10&duration=2s")
                .routeId("pattern")
                .to("ffmpeg:write?url=" + file)
                .process(exchange -> results.add(exchange.getMessage().getBody(WriteResult.class))));
        await().until(() -> results.size() == 1);
        rig.context().getRouteController().stopRoute("pattern");
        rig.context().getRouteController().startRoute("pattern");
        await().until(() -> results.size() == 2);

        assertThat(Ffmpeg.frameDigests(file, "v:0")).hasSize(20).doesNotHaveDuplicates();
        assertThat(Ffmpeg.keyframeTimes(file, "v:0")).containsExactly(0.0, 1.0);
        assertThat(Ffmpeg.audioSeconds(file, "a:0")).isCloseTo(2, within(0.03));
    }

    @Test
    void aSourceThatCannotOpenGoesToTheRoutesErrorHandler() {
        List<Exception> caught = new CopyOnWriteArrayList<>();
        rig.routes(builder -> {
            builder.onException(MediaException.class)
                    .handled(true)
                    .process(exchange -> caught.add(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class)));
            builder.from("ffmpeg:source?url=" + rig.file("absent.mp4")).to("ffmpeg:package?" + rig.sink());
        });

        await().untilAsserted(
                        () -> assertThat(caught).singleElement().asString().contains("absent.mp4 does not exist"));
    }

    @Test
    void aRouteThatEndsOnAStageIsWarned() {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 0.4);

        rig.publish(clip);
        rig.run(clip, "ffmpeg:probe");
        assertThat(rig.log()).noneMatch(line -> line.startsWith("WARN"));

        rig.run(clip, "ffmpeg:transcode");
        assertThat(rig.log())
                .anyMatch(line ->
                        line.startsWith("WARN Nothing was done with clip.mp4: its route ends on ffmpeg:transcode"));
    }
}
