package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What an operator's edits keep, and what the server says of its outputs. The tests share one server, which the last stops. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("live")
class PipelineChangesTest {
    @TempDir
    static Path folder;

    private static Server server;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeAll
    static void start() throws IOException {
        server = new Server(folder);
    }

    @AfterAll
    static void stop() throws InterruptedException {
        server.close();
    }

    private static String create(String json) {
        return "/pipelines/"
                + server.call(201, "POST /pipelines", json).path("id").asText();
    }

    /** Reads a field of each output from a copy of the database, since no reply has a secret. */
    private List<String> stored(String path, String field) throws Exception {
        Path copy =
                Files.copy(folder.resolve("data/control.db"), rig.file("copy.db"), StandardCopyOption.REPLACE_EXISTING);
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + copy);
                ResultSet row = database.createStatement()
                        .executeQuery("SELECT document FROM pipelines WHERE '/pipelines/' || id = '" + path + "'")) {
            return Server.JSON.readTree(row.getString(1)).path("outputs").findValuesAsText(field);
        }
    }

    @Test
    @Order(1)
    void eachMaskKeepsItsOwnKey() throws Exception {
        String at = "rtmp://127.0.0.1:1/live/";
        String path = create("{'name':'keys','active':false,'input':{'type':'test'},'outputs':[{'type':'rtmp','url':'"
                + at + "one'},{'type':'rtmp','url':'" + at + "two'}]}");
        JsonNode shown = server.get(path);
        assertThat(server.call(200, "PUT " + path, shown)).isEqualTo(shown);
        assertThat(stored(path, "url")).containsExactly(at + "one", at + "two");

        ArrayNode outputs = (ArrayNode) shown.path("outputs");
        outputs.add(outputs.remove(0)).insertObject(0).put("type", "rtmp").put("url", at + "three");
        shown = server.call(200, "PUT " + path, shown);
        assertThat(stored(path, "url")).containsExactly(at + "three", at + "two", at + "one");

        ((ArrayNode) shown.path("outputs")).remove(0);
        JsonNode nameless = shown.deepCopy();
        nameless.path("outputs").forEach(output -> ((ObjectNode) output).remove("id"));
        assertThat(server.call(400, "PUT " + path, nameless).path("field").asText())
                .isEqualTo("outputs[0].url");
        server.call(200, "PUT " + path, shown);
        assertThat(stored(path, "url")).containsExactly(at + "two", at + "one");
    }

    @Test
    @Order(2)
    void aPassphraseDoesNotFollowItsOutputToAnotherHost() throws Exception {
        String path = create(
                "{'name':'moved','active':false,'input':{'type':'test'},'outputs':[{'type':'srt','url':'srt://127.0.0.1:1','passphrase':'dummy-passphrase'}]}");
        JsonNode shown = server.get(path);
        ((ObjectNode) shown.at("/outputs/0")).put("url", "srt://127.0.0.2:1");
        assertThat(server.call(400, "PUT " + path, shown).path("field").asText())
                .isEqualTo("outputs[0].passphrase");
        assertThat(stored(path, "url")).containsExactly("srt://127.0.0.1:1");
    }

    @Test
    @Order(3)
    void aPushThatCannotConnectIsAProblemUntilItCan() {
        int rtmp = Live.port();
        int srt = Live.port();
        String path = create(
                "{'name':'pushes','input':{'type':'test'},'transcode':{'ladder':'90p'},'outputs':[{'type':'player'},"
                        + "{'type':'rtmp','url':'rtmp://127.0.0.1:" + rtmp + "/live/dummy-key'},"
                        + "{'type':'srt','url':'srt://127.0.0.1:" + srt + "'}]}");

        Live.until(() -> assertThat(server.get(path).path("outputs").findValuesAsText("problem"))
                .satisfiesExactly(
                        problem -> assertThat(problem).contains("Output 2 (rtmp://", "refused"),
                        problem -> assertThat(problem).contains("Output 3 (srt://")));
        assertThat(server.get(path + "/statistics").path("problem").asText()).contains("refused");
        assertThat(Server.fetch(server.url("/health")).body()).isEqualTo("{\"status\":\"DOWN\"}");
        assertThat(server.send("GET", "/api/v1/health", null).body() + server.get(path))
                .contains("The pipeline 'pushes'")
                .doesNotContain("dummy-key");

        rig.own(Ffmpeg.start("-listen 1 -i rtmp://127.0.0.1:" + rtmp + "/live/dummy-key -c copy -f null -"));
        rig.own(Ffmpeg.start("-i srt://127.0.0.1:" + srt + "?mode=listener -c copy -f null -"));
        Live.until(
                () -> assertThat(server.get(path).findValuesAsText("problem")).isEmpty());
        assertThat(server.get("/health").path("problems")).isEmpty();
        server.call(204, "DELETE " + path, null);
    }

    @Test
    @Order(4)
    void anEditKeepsThePeersThatItDoesNotTouchAndAStopIsNoError() throws Exception {
        int in = Live.port();
        String out = "rtmp://127.0.0.1:" + Live.port() + "/live/dummy-key";
        Path pushed = rig.file("pushed.flv");
        // Each of the two ends with its first connection.
        Background receiver =
                rig.own(Ffmpeg.start("-listen 1 -analyzeduration 200000 -i", out, "-c copy -flush_packets 1", pushed));
        String path = create("{'name':'before','input':{'type':'rtmp','port':" + in
                + "},'outputs':[{'type':'recording'},{'type':'rtmp','url':'" + out + "'}]}");
        Live.awaitBound(in);
        Background encoder = rig.own(Ffmpeg.start(
                "-re",
                Ffmpeg.numbered("96x32"),
                Ffmpeg.TONE,
                "-t 200",
                Ffmpeg.H264,
                "-g 10 -tune zerolatency -c:a aac -f flv rtmp://127.0.0.1:" + in + "/live/stream"));
        awaitRecording("before");
        Live.until(() -> assertThat(pushed).isNotEmptyFile());

        ObjectNode edited = ((ObjectNode) server.get(path)).put("name", "after").put("public", true);
        ((ArrayNode) edited.path("outputs")).insertObject(0).put("type", "player");
        String player =
                server.call(200, "PUT " + path, edited).at("/playback/hls").asText();

        awaitRecording("after");
        Live.until(() -> assertThat(Server.fetch(player).statusCode()).isEqualTo(200));
        long size = Files.size(pushed);
        Live.until(() -> assertThat(Files.size(pushed)).isGreaterThan(size));
        assertThat(List.of(encoder, receiver)).allMatch(Background::running);

        Live.until(() -> assertThat(server.get("/recordings/files?name=after")
                        .at("/items/0/durationSeconds")
                        .asDouble())
                .isPositive());
        server.call(201, "POST /playbacks", "{'name':'after','start':1}");
        server.close();
        assertThat(server.output()).doesNotContain("Error");
        assertThat(server.output().lines().filter(line -> !line.matches("The (token|console).*")))
                .isNotEmpty()
                .allMatch(line -> line.matches("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}\\S+ .*"));
    }

    private static void awaitRecording(String name) {
        Live.until(
                () -> assertThat(server.get("/recordings/active").path("items").findValuesAsText("name"))
                        .containsExactly(name));
    }
}
