package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import io.camelmedia.peers.Chromium;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Peers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The system's Chromium, started when a test of the class first asks for a page. */
final class Browser implements AfterAllCallback {
    private static final Map<String, String> SCRIPTS = Map.of(
            "hls", "hls.js/dist/hls.min.js",
            "dash", "dashjs/dist/modern/umd/dash.all.min.js",
            "shaka", "shaka-player/dist/shaka-player.compiled.js");

    private Playwright playwright;
    private com.microsoft.playwright.Browser chromium;

    Page newPage() {
        Path program = Path.of(Peers.program("chromium"));
        if (playwright == null) {
            playwright = Chromium.driver();
            chromium = Chromium.launch(playwright, program);
        }
        Page page = chromium.newPage();
        // With only loopback Chromium thinks that it is offline, and players would wait for that to pass.
        page.addInitScript("Object.defineProperty(navigator, 'onLine', {get: () => true})");
        return page;
    }

    /** Opens a page with a player's script and players.js, which it puts in the folder that the server serves. */
    Page open(String player, FolderServer server, Path folder) throws IOException {
        Path script = Peers.installed("peers/node_modules/" + SCRIPTS.get(player));
        Files.writeString(folder.resolve("index.html"), "<!doctype html><link rel=icon href=data:,><video></video>");
        Page page = newPage();
        page.navigate(server.url("index.html"));
        page.addScriptTag(new Page.AddScriptTagOptions().setPath(script));
        page.addScriptTag(new Page.AddScriptTagOptions().setPath(Path.of("src/test/resources/players.js")));
        return page;
    }

    /** Plays a manifest in a folder: every quality, two seeks, and on to the end. It returns what players.js saw. */
    JsonNode play(String player, Path folder, String manifest, String options, boolean text) throws IOException {
        try (FolderServer server = new FolderServer(folder);
                Page page = open(player, server, folder)) {
            Object report = page.evaluate(
                    "request => exercise(request)",
                    Map.of("player", player, "url", server.url(manifest), "options", options, "text", text));
            JsonNode seen = new ObjectMapper().readTree((String) report);
            assertThat(seen.path("errors")).isEmpty();
            return seen;
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (playwright != null) {
            playwright.close();
        }
    }
}
