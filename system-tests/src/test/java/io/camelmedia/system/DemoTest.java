package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.camelmedia.testing.Ffmpeg;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Tag("browser")
class DemoTest {
    private static final String ADDRESS = "http://127\\.0\\.0\\.1:\\d+/";

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @TempDir
    Path folder;

    @Test
    void theDemoPlaysAndSwitchesQuality() throws Exception {
        try (Page page = BROWSER.newPage();
                App demo = new App(folder, "demo", "--port=0")) {
            page.navigate(demo.awaitOutput(ADDRESS));
            page.waitForFunction("document.querySelector('video').currentTime > 0.3");

            assertThat(demo.output()).contains("Packaging 100% [===");
            assertThat(page.locator("#quality option").allTextContents())
                    .containsExactly("Auto", "720p", "480p", "360p");
            // It is paused so that it cannot play out, and loaded so that no change overtakes a segment on its way.
            page.evaluate("video.pause(); video.currentTime = 0.3");
            for (String size : List.of("640x360", "1280x720")) {
                page.waitForFunction("!video.seeking && hls.streamController.state === 'ENDED'");
                page.selectOption("#quality", size.split("x")[1] + "p");
                page.getByText("Playing " + size).waitFor();
            }
            page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target/demo.png")));
        }
    }

    @Test
    void theDemoTakesTheUsersFileAndServesNothingElse() throws Exception {
        Path clip = Ffmpeg.clip(folder.resolve("<b>été 100%.mp4"), 2);
        Path stream;
        try (Page page = BROWSER.newPage();
                App demo = new App(folder, "demo", "--port=0", clip)) {
            String address = demo.awaitOutput(ADDRESS);
            stream = Path.of(demo.awaitOutput("/\\S+/master.m3u8"));
            Files.writeString(stream.resolveSibling("../outside.json"), "{}");
            page.navigate(address);
            page.getByText("Playing 320x180").waitFor();

            assertThat(page.textContent("h1")).isEqualTo("<b>été 100%");
            assertThat(page.request().get(address + "stream/..%2Foutside.json").status())
                    .isEqualTo(404);
        }
        assertThat(stream.getParent().getParent()).doesNotExist();
    }

    @Test
    void theLiveDemoPlaysPartsAndSaysHowFarBehindItIs() throws Exception {
        try (Page page = BROWSER.newPage();
                App demo = new App(
                        folder, "demo", "--live", "--port=0", Ffmpeg.clip(folder.resolve("été & 100%.mp4"), 2))) {
            page.navigate(demo.awaitOutput(ADDRESS + "\\?live"));

            page.getByText(Pattern.compile("Playing 320x180, [0-9.]+ s behind live"))
                    .waitFor();
            page.waitForFunction(
                    "performance.getEntriesByType('resource').some(entry => entry.name.includes('_HLS_part'))");
        }
    }
}
