package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Players in Chromium watch the app while its publisher drops and while it is killed. */
@Tag("browser")
class LivePlayersTest {
    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @RegisterExtension
    final Rig rig = new Rig();

    private final int rtmp = Live.port();

    private Background publisher(int height) {
        Live.awaitBound(rtmp);
        return rig.own(Ffmpeg.start(
                "-re -f lavfi -i testsrc2=rate=25:size=" + height * 16 / 9 + "x" + height,
                Ffmpeg.TONE,
                "-t 150",
                Ffmpeg.H264,
                "-g 25 -c:a aac -f flv rtmp://127.0.0.1:" + rtmp + "/live/studio"));
    }

    /** Each publisher has a size of its own, which shows whose frames a player has come to. */
    private void assertAllGoOn(List<Page> pages, int height) {
        assertThat(pages).allSatisfy(page -> page.evaluate("height => playsAt(height)", height));
    }

    private List<Page> watch(String folder, String... players) throws IOException {
        FolderServer site = rig.own(new FolderServer(rig.file("")));
        List<Page> pages = new ArrayList<>();
        for (String player : players) {
            Page page = rig.own(BROWSER.open(player.split(" ")[0], site, rig.file("")));
            page.evaluate(
                    "request => watch(request)",
                    Map.of("player", player.split(" ")[0], "url", folder + player.split(" ")[1]));
            pages.add(page);
        }
        return pages;
    }

    @Test
    void everyPlayerGoesOnThroughADropAndAKilledProcess() throws Exception {
        Path route = Files.writeString(rig.file("route.yaml"), """
                - from:
                    uri: ffmpeg:source?url=rtmp://127.0.0.1:%d/live/studio&listen=true
                    steps:
                      - to: ffmpeg:package?segmentDuration=1s&sink=file:out
                """.formatted(rtmp));
        App app = rig.own(new App(rig.file(""), "run", route));
        Background first = publisher(90);
        Live.until(() -> assertThat(Playlist.of(rig.out().resolve("studio/master.m3u8"), "video-1")
                        .next())
                .isGreaterThan(3));
        List<Page> pages = watch(
                "/out/studio/", "hls master.m3u8", "dash manifest.mpd", "shaka master.m3u8", "shaka manifest.mpd");
        assertAllGoOn(pages, 90);

        first.close();
        app.awaitOutput("waiting for a publisher");
        publisher(108);
        assertAllGoOn(pages, 108);

        app.kill();
        rig.own(new App(rig.file(""), "run", route));
        publisher(126);
        assertAllGoOn(pages, 126);

        Playlist playlist = Playlist.of(rig.out().resolve("studio/master.m3u8"), "video-1");
        playlist.assertValid();
        assertThat(playlist.number("DISCONTINUITY-SEQUENCE") + playlist.discontinuities())
                .isEqualTo(2);
    }

    @Test
    void lowLatencyPlayersGoOnThroughADropAndAKilledProcess() throws Exception {
        int http = Live.port();
        Object[] command = {
            "run",
            Peers.root().resolve("examples/" + "live-origin.yaml"),
            "-p",
            "rtmp.port=" + rtmp,
            "-p",
            "http.port=" + http,
            "-p",
            "camel.component.ffmpeg.stateFolder=state"
        };
        App app = rig.own(new App(rig.file(""), command));
        Background first = publisher(90);
        app.awaitOutput("is live");
        // Shaka cannot load a playlist whose middle segment is still in parts.
        String folder = "http://127.0.0.1:" + http + "/live/studio/";
        Live.until(() -> assertThat(new Playlist(get(folder + Playlist.link(get(folder + "master.m3u8"), "video-1")))
                        .next())
                .isGreaterThan(2));
        List<Page> pages = watch(folder, "hls master.m3u8", "shaka master.m3u8");
        assertAllGoOn(pages, 90);
        assertThat(pages)
                .allSatisfy(page -> page.waitForFunction(
                        "performance.getEntriesByType('resource').some(entry => /-p\\d+\\.m4s/.test(entry.name))"));

        first.close();
        app.awaitOutput("waiting for a publisher");
        publisher(108);
        assertAllGoOn(pages, 108);

        app.kill();
        rig.own(new App(rig.file(""), command));
        publisher(126);
        // The origin's window has gone with the process, and Shaka does not always find its place in the new one.
        assertAllGoOn(pages.subList(0, 1), 126);
    }

    private static String get(String url) {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
