package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.camelmedia.api.RecordedFile;
import io.camelmedia.recordings.Recordings;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The app records a publisher, is killed, and serves what it has. */
@Tag("browser")
class RecordingTest {
    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @RegisterExtension
    final Rig rig = new Rig();

    private final int rtmp = Live.port();
    private final int http = Live.port();

    private App start() throws IOException {
        App app = rig.own(new App(App.example(
                rig.file(""),
                "record.yaml",
                "rtmp.port=" + rtmp,
                "http.port=" + http,
                "camel.component.ffmpeg.fileDuration=2s")));
        app.awaitOutput("Running 2 routes");
        Live.awaitBound(rtmp);
        return app;
    }

    private Background publish(String size) {
        return rig.own(Ffmpeg.start(
                "-re",
                Ffmpeg.numbered(size),
                Ffmpeg.TONE,
                "-t 100",
                Ffmpeg.H264,
                "-g 10 -sc_threshold 0 -tune zerolatency -c:a aac -map 0 -map 1 -flags +global_header -f tee",
                "[f=flv:flush_packets=1]rtmp://127.0.0.1:" + rtmp + "/live/studio|[f=flv:flush_packets=1]"
                        + rig.file("sent.flv")));
    }

    private List<RecordedFile> files() {
        return Recordings.in(rig.file("recordings"))
                .files("studio", null, null, null, 0, 100)
                .items();
    }

    private long listedFrames() {
        return Math.round(
                25 * files().stream().mapToDouble(RecordedFile::durationSeconds).sum());
    }

    private String url(String path) {
        return "http://127.0.0.1:" + http + "/recordings/" + path;
    }

    private HttpResponse<String> get(String path) throws Exception {
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(URI.create(url(path))).build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void allButTheLastSecondOutlivesAKillAndIsServedInEveryFormat() throws Exception {
        App first = start();
        Background publisher = publish("96x32");
        Live.until(() -> assertThat(listedFrames()).isGreaterThan(110));
        publisher.freeze();
        int sent = Ffmpeg.frameNumbers(rig.file("sent.flv")).size();
        // The connection is open and silent, so the app has no reason yet to store what it holds.
        Live.until(() -> assertThat(listedFrames()).isGreaterThan(sent - 25));
        assertThat(Recordings.in(rig.file("recordings")).active()).hasSize(1);
        first.kill();
        publisher.close();
        assertThat(Recordings.in(rig.file("recordings")).active()).isEmpty();
        int kept = (int) listedFrames();

        App second = start();
        Instant start = Instant.parse(files().get(0).start());
        for (String format : List.of("mp4", "flv", "ts")) {
            assertThat(Ffmpeg.frameNumbers(url("studio." + format + "?start=" + start.plusMillis(1300))))
                    .as(format)
                    .isEqualTo(IntStream.range(30, kept).boxed().toList());
        }
        assertThat(Ffmpeg.frameNumbers(
                        url("studio/master.m3u8?start=" + start.plusMillis(1300) + "&end=" + start.plusMillis(3500))))
                .isEqualTo(IntStream.range(30, 90).boxed().toList());
        assertThat(get("studio.mp4?start=1&end=2"))
                .returns(404, HttpResponse::statusCode)
                .extracting(HttpResponse::body)
                .asString()
                .contains("the next begins at " + start);
        assertThat(Stream.of(
                        "studio.mp4?start=soon",
                        "..%2Fstudio.mp4?start=1",
                        "catalog.json",
                        files().get(0).path()))
                .allSatisfy(path -> assertThat(get(path).statusCode()).isEqualTo(400));

        publish("192x64");
        Live.until(() -> assertThat(listedFrames()).isGreaterThan(kept + 40));
        second.kill();
        start();
        try (Page page = BROWSER.open("hls", rig.own(new FolderServer(rig.file(""))), rig.file(""))) {
            page.evaluate(
                    "request => watch(request)",
                    Map.of("player", "hls", "url", url("studio.m3u8?start=" + start.plusSeconds(3))));
            page.waitForFunction(
                    "document.querySelector('video').ended && document.querySelector('video').videoHeight === 64");
        }
    }

    @Test
    void aRangeGoesOutOverSrt() {
        String folder = "&directory=" + rig.file("recordings");
        rig.run(
                Ffmpeg.make(
                        rig.file("input.mp4"), Ffmpeg.numbered("96x32"), "-t 4", Ffmpeg.H264, "-g 10 -sc_threshold 0"),
                "ffmpeg:record?name=a&fileDuration=1s&start=1000" + folder);
        Background receiver =
                rig.own(Ffmpeg.start("-i srt://127.0.0.1:" + rtmp + "?mode=listener -c copy", rig.file("received.ts")));
        Live.awaitBound(rtmp);

        rig.run(null, "ffmpeg:playback?name=a&start=1002.1" + folder, "srt:127.0.0.1:" + rtmp + "?mode=caller");

        receiver.status();
        assertThat(Ffmpeg.frameNumbers(rig.file("received.ts")))
                .isEqualTo(IntStream.range(50, 100).boxed().toList());
    }
}
