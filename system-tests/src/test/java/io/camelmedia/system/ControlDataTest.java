package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.testing.Mutations;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server that starts on a database of the first version. */
@Tag("slow")
class ControlDataTest {

    private static Server server;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        Path file = Files.createDirectory(folder.resolve("data")).resolve("control.db");
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = database.createStatement()) {
            statement.executeUpdate(Files.readString(Path.of("src/test/resources/control-1.sql")));
        }
        server = new Server(folder);
    }

    @AfterAll
    static void stop() throws InterruptedException {
        server.close();
    }

    @Test
    void allThatVersionOneStoredIsThere() {
        JsonNode pipeline = server.get("/pipelines").at("/items/0");
        assertThat(pipeline.toString())
                .contains(
                        "\"name\":\"studio\"",
                        "\"latency\":200",
                        "\"ladder\":\"360p\"",
                        "\"lowLatency\":true",
                        "\"passphrase\":\"***\"");
        assertThat(pipeline.path("outputs").findValuesAsText("type")).containsExactly("player", "recording", "rtmp");
        assertThat(server.get("/jobs").path("items").findValuesAsText("state")).containsExactly("done");
        assertThat(server.get("/ndi/sources").at("/items/0/displayName").asText())
                .isEqualTo("Stage");
    }

    @Test
    void noMistypedPipelineIsTheServersFault() throws Exception {
        String spec =
                "{'name':'a','active':false,'input':{'type':'srt','port':9000,'latency':200,'streamId':'b'},'transcode':{'ladder':'90p@100k','frameRate':'25'},"
                        + "'outputs':[{'type':'player','lowLatency':true},{'type':'rtmp','url':'rtmp://127.0.0.1:1/live/a'}]}";
        Mutations.ofText(spec, 150, mutant -> {
            // A pipeline that ran would dial whatever its URL had become.
            if (mutant.contains("'active':false,")) {
                HttpResponse<String> reply = server.send("POST", "/api/v1/pipelines", mutant);
                assertThat(reply.statusCode()).as(reply.body()).isIn(201, 400, 409);
                if (reply.statusCode() == 201) {
                    server.call(
                            204,
                            "DELETE /pipelines/"
                                    + Server.JSON
                                            .readTree(reply.body())
                                            .path("id")
                                            .asText(),
                            null);
                }
            }
        });
    }

    @Test
    void aClientThatLeavesInMidRequestIsNoError() throws Exception {
        int before = server.output().length();
        for (String path : List.of("pipelines", "jobs/upload?name=left.mp4")) {
            try (Socket client = new Socket(InetAddress.getLoopbackAddress(), server.port)) {
                client.setSoTimeout(10_000);
                client.getOutputStream()
                        .write(("POST /api/v1/" + path + " HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer " + server.token
                                        + "\r\nContent-Length: 100\r\n\r\n{")
                                .getBytes(UTF_8));
                client.shutdownOutput();
                client.getInputStream().readAllBytes();
            }
        }

        assertThat(server.get("/jobs").toString()).doesNotContain("left.mp4");
        assertThat(server.output().substring(before)).doesNotContain("Error");
    }
}
