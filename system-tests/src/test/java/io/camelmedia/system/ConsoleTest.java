package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An operator's first minutes, in Chromium. The screenshots are left in target/console. */
@Tag("browser")
class ConsoleTest {
    private static final String NAME = "<script>alert(1)";

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> faults = new CopyOnWriteArrayList<>();
    private Page page;

    private Locator role(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    /** Takes the page at a desk's width and at a phone's, where nothing may stick out. */
    private void look(String name) {
        page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target/console", name + ".png")));
        page.setViewportSize(360, 740);
        assertThat(page.evaluate("document.documentElement.scrollWidth"))
                .as(name)
                .isEqualTo(360);
        page.screenshot(new Page.ScreenshotOptions()
                .setPath(Path.of("target/console", name + "-phone.png"))
                .setFullPage(true));
        page.setViewportSize(1200, 700);
    }

    private void awaitFrame() {
        Live.until(() -> assertThat(
                        page.evaluate(
                                "(video => video !== null && !video.hidden && video.currentTime > 0.3 && video.videoHeight)(document.querySelector('video'))"))
                .isEqualTo(180));
    }

    @Test
    void anSrtPipelineIsCreatedWatchedAndItsRecordingScrubbed() throws Exception {
        Server server = rig.own(new Server(rig.file("")));
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 3);
        page = rig.own(BROWSER.newPage());
        page.setViewportSize(1200, 700);
        page.onPageError(faults::add);
        page.onDialog(dialog -> faults.add("a dialog: " + dialog.message()));
        page.onRequest(request -> faults.addAll(
                request.url().matches("(blob:)?" + server.url("/.*")) ? List.of() : List.of(request.url())));
        page.navigate(server.url("/"));
        page.getByLabel("Token").fill("wrong");
        page.keyboard().press("Enter");
        page.getByText("That is not the token.").waitFor();
        page.getByLabel("Token").fill(server.token);
        page.keyboard().press("Enter");
        page.getByText("No pipelines yet").waitFor();
        look("empty");

        createByKeyboard(server);
        String url = page.getByLabel("URL for OBS or an encoder").first().inputValue();
        rig.own(Ffmpeg.start("-re -stream_loop 60 -i", clip, "-c copy -f mpegts", url));
        awaitFrame();
        page.getByText(Pattern.compile("^[\\d.]+ ms$")).waitFor();
        look("pipeline");
        role(AriaRole.LINK, "Pipelines").click();
        page.locator("article img[src]").waitFor();
        assertThat(page.locator("article h2").textContent()).isEqualTo(NAME);
        look("pipelines");

        showFailingPush(server);
        scrub(server);

        role(AriaRole.LINK, "Jobs").click();
        page.waitForFileChooser(() -> role(AriaRole.BUTTON, "Upload a file").press("Enter"))
                .setFiles(clip);
        role(AriaRole.BUTTON, "Play").click();
        awaitFrame();
        look("jobs");
        role(AriaRole.LINK, "NDI").click();
        page.getByText("NDI runtime").waitFor();
        server.call(
                200, "POST /ndi/sources", "{'sources':[{'name':'STUDIO (<b>Cam</b>)','address':'127.0.0.1:5961'}]}");
        page.getByText("STUDIO (<b>Cam</b>)").waitFor();
        look("ndi");
        server.close();
        page.getByText("The server does not answer").waitFor();
        assertThat(faults).isEmpty();
    }

    private void showFailingPush(Server server) {
        ObjectNode pipeline = (ObjectNode) server.get("/pipelines").at("/items/0");
        String put = "PUT /pipelines/" + pipeline.path("id").asText();
        ObjectNode pushing = pipeline.deepCopy();
        pushing.withArray("outputs")
                .addObject()
                .put("type", "rtmp")
                .put("url", "rtmp://127.0.0.1:" + Live.port() + "/live/key");
        server.call(200, put, pushing);
        page.getByText("Output failing").waitFor();
        page.getByText("Connection refused").waitFor();
        look("failing");
        server.call(200, put, pipeline);
        page.locator("article .badge.good").waitFor();
    }

    private void createByKeyboard(Server server) {
        int taken = Live.port();
        String other = server.call(
                        201,
                        "POST /pipelines",
                        "{'name':'Other','active':false,'input':{'type':'udp','port':" + taken + "}}")
                .path("id")
                .asText();
        page.locator("article").waitFor();
        page.keyboard().press("Tab");
        page.keyboard().press("Enter");
        page.getByText("Passphrase").waitFor();
        page.keyboard().type(NAME);
        Stream.of("Tab", "Tab").forEach(page.keyboard()::press);
        page.keyboard().type(Integer.toString(taken));
        Stream.of("Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Space", "Enter").forEach(page.keyboard()::press);
        page.getByText("in use by the input of the pipeline 'Other'").waitFor();
        look("new");
        server.call(204, "DELETE /pipelines/" + other, null);
        page.keyboard().press("Enter");
        page.getByText("Waiting for a publisher").waitFor();
    }

    private void scrub(Server server) {
        Live.until(() -> assertThat(
                        server.get("/recordings").at("/items/0/durationSeconds").asDouble())
                .isGreaterThan(8));
        Instant start =
                Instant.parse(server.get("/recordings").at("/items/0/start").asText());
        role(AriaRole.LINK, "Recordings").click();
        awaitFrame();
        page.waitForRequest(
                request -> request.url().contains("master.m3u8")
                        && request.url()
                                .contains(URLEncoder.encode(
                                        start.plusSeconds(5).toString().replace("Z", ""), UTF_8)),
                () -> page.getByLabel("Position").fill("5000"));
        awaitFrame();
        page.evaluate("document.querySelector('video').pause()");
        role(AriaRole.BUTTON, "End here").click();
        look("recordings");
        Path saved = page.waitForDownload(
                        () -> role(AriaRole.LINK, "Export MP4").click())
                .path();
        assertThat(Ffmpeg.frameTimes(saved, "v:0").size()).isBetween(100, 200);
    }
}
