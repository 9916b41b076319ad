package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.MediaServers;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Runs the SRT examples with the command line, between real peers. */
@Tag("cloud")
class SrtExamplesTest {
    @RegisterExtension
    static final Clouds CLOUDS = new Clouds();

    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();

    private App run(String example, String... properties) throws Exception {
        Peers.program("srt-live-transmit");
        ProcessBuilder command = App.example(
                rig.file(""),
                example,
                Stream.concat(Stream.of("srt.host=127.0.0.1"), Stream.of(properties))
                        .toArray(String[]::new));
        command.environment().put("AWS_ENDPOINT_URL_S3", "http://127.0.0.1:" + CLOUDS.s3Port());
        App app = rig.own(new App(command));
        app.awaitOutput("Running 1 route");
        return app;
    }

    private void publish(String options) {
        rig.own(Ffmpeg.start(
                "-re -stream_loop 30 -i",
                Ffmpeg.clip(rig.file("clip.mp4"), 3),
                "-c copy " + options + " -f mpegts srt://127.0.0.1:" + port + "?streamid=live/cam1"));
    }

    private Background read(String input, String file) {
        return rig.own(Ffmpeg.start("-analyzeduration 1500000 " + input, "-t 1 -c copy", rig.file(file)));
    }

    @Test
    void contribution() throws Exception {
        Path master = CLOUDS.s3Folder("media").resolve("live/cam1/master.m3u8");
        App app = run("srt-contribution.yaml", "srt.port=" + port, "srt.passphrase=correct+horse", "bucket=media");
        publish("-passphrase correct+horse");

        Live.until(() -> assertThat(Published.read(master)).contains("RESOLUTION=320x180"));
        Live.until(() -> Playlist.of(master, "video-1").assertValid());
        assertThat(app.output()).doesNotContain("Warning", "horse");
    }

    @Test
    void relay() throws Exception {
        int out = Live.port();
        App app = run("srt-relay.yaml", "in.port=" + port, "out.port=" + out);
        publish("");
        app.awaitOutput("is live");

        Live.until(() -> read("-i srt://127.0.0.1:" + out + "?streamid=live/cam1", "read.ts")
                .assertSucceeds());
        assertThat(Ffmpeg.frameDigests(rig.file("read.ts"), "v:0")).hasSizeGreaterThan(15);
    }

    @Test
    void restream() throws Exception {
        int partner = Live.port();
        int server = Live.port();
        String udp = "udp://127.0.0.1:" + Live.port();
        String rtmp = "rtmp://127.0.0.1:" + server + "/live/key";
        MediaServers.rtmp(rig, server);
        run(
                "srt-restream.yaml",
                "srt.port=" + port,
                "partner.address=127.0.0.1:" + partner,
                "rtmp.url=" + rtmp,
                "udp.url=" + udp);
        List<Background> readers = List.of(
                read("-i srt://127.0.0.1:" + partner + "?mode=listener", "0.ts"),
                read("-i " + rtmp, "1.ts"),
                read("-i " + udp, "2.ts"));
        publish("");

        readers.forEach(Background::assertSucceeds);
        assertThat(List.of("0.ts", "1.ts", "2.ts"))
                .allSatisfy(file ->
                        assertThat(Ffmpeg.frameDigests(rig.file(file), "v:0")).hasSizeGreaterThan(15));
    }
}
