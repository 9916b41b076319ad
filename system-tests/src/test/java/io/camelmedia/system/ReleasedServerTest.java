package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.GeneralSecurityException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code camel-media serve} starts on the folder of an earlier release that was killed. */
class ReleasedServerTest {
    private static final List<Integer> FILM = IntStream.range(0, 100).boxed().toList();

    /** Fields that tell of the moment or of the server's address, and URLs, in which secrets are hidden. */
    private static final Set<String> NOT_STORED =
            Set.of("playback", "statistics", "url", "connectUrl", "visible", "lastSeen");

    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("io.camelmedia.system.Release#all")
    void nothingIsLostAndItsJobsGoOn(Release release) throws Exception {
        Path data = release.copy("server", folder.toRealPath()).resolve("data");
        JsonNode notes = Server.JSON.readTree(folder.resolve("notes.json").toFile());
        JsonNode replies = notes.path("replies");
        String secret = query(data, "SELECT document FROM settings WHERE id = 'linkSecret'")
                .replace("\"", "");
        List<String> keys = keys(data);
        Path halfDone = data.resolve("jobs/" + notes.path("running").asText());
        Path firstSegment = prepareCheckpoint(data, halfDone);

        try (Server server = new Server(folder, notes.path("token").asText())) {
            Live.until(() -> assertThat(
                            server.get("/jobs?sort=created").path("items").findValuesAsText("state"))
                    .containsExactly("done", "failed", "cancelled", "done", "done", "done"));
            Live.until(() -> replies.forEachEntry((path, reply) -> assertHolds(path, server.get(path), reply)));

            JsonNode jobs = server.get("/jobs?sort=created").path("items");
            assertThat(Files.getLastModifiedTime(firstSegment).toMillis())
                    .as("it was not made again")
                    .isZero();
            assertThat(Ffmpeg.frameTimes(jobs.at("/3/playback/hls").asText(), "v:0"))
                    .hasSize(400);
            assertThat(jobs.at("/4/name").asText()).isEqualTo("queued é.mp4");
            assertThat(jobs.at("/4/playback/hls").asText()).contains("/play/public/");
            assertThat(jobs.at("/5/result/renditions/0/height").asInt()).isEqualTo(16);
            for (String manifest : List.of("/0/playback/dash", "/4/playback/hls", "/5/playback/hls")) {
                assertThat(Ffmpeg.frameNumbers(jobs.at(manifest).asText())).isEqualTo(FILM);
            }
            assertLinksOpen(server, replies, jobs.at("/0/id").asText(), secret);
            assertThat(Server.fetch(server.url("/health")).statusCode()).isEqualTo(200);
            assertThat(Server.fetch(server.request("/metrics")).statusCode()).isEqualTo(200);
            for (JsonNode pipeline : replies.at("/~1pipelines/items")) {
                if (pipeline.path("active").asBoolean()) {
                    server.awaitState("/pipelines/" + pipeline.path("id").asText(), "receiving");
                }
                // This stores it anew.
                server.call(200, "POST /pipelines/" + pipeline.path("id").asText() + "/stop", null);
            }
        }
        assertThat(keys(data)).hasSizeGreaterThan(5).isEqualTo(keys);
    }

    /** Renames the checkpoint for the folder that its job is now in, and returns a segment that it lists, dated 1970. */
    private static Path prepareCheckpoint(Path data, Path output) throws IOException, GeneralSecurityException {
        Path recorded = Release.RECORDED_IN.resolve("data").resolve(data.relativize(output));
        Files.move(
                data.resolve("checkpoints").resolve(Release.checkpointOf(recorded)),
                data.resolve("checkpoints").resolve(Release.checkpointOf(output)));
        String segment = Rig.filesIn(output).stream()
                .filter(file -> file.endsWith("/00001.m4s"))
                .findFirst()
                .orElseThrow();
        return Files.setLastModifiedTime(output.resolve(segment), FileTime.fromMillis(0));
    }

    private static void assertHolds(String path, JsonNode now, JsonNode then) {
        if (then.isObject()) {
            then.forEachEntry((name, value) -> {
                // What a running pipeline is doing is asked for by itself.
                boolean passing = name.equals("state") && then.path("active").asBoolean();
                if (!NOT_STORED.contains(name) && !passing) {
                    assertHolds(path + " " + name, now.path(name), value);
                }
            });
        } else if (then.isArray()) {
            assertThat(now.size()).as(path).isEqualTo(then.size());
            IntStream.range(0, then.size()).forEach(i -> assertHolds(path + " " + i, now.path(i), then.path(i)));
        } else {
            assertThat(now.toString()).as(path).isEqualTo(then.toString());
        }
    }

    private void assertLinksOpen(Server server, JsonNode replies, String job, String secret)
            throws GeneralSecurityException {
        String master = server.url(
                renew(replies.path("/jobs/" + job).at("/playback/hls").asText(), secret));
        assertThat(Ffmpeg.frameNumbers(master)).isEqualTo(FILM);
        assertThat(Server.fetch(master.replace("master.m3u8", "metadata.json")).body())
                .isEqualTo(Published.read(folder.resolve("data/jobs/" + job + "/metadata.json")));
        String recording =
                server.url(renew(replies.at("/~1recordings/items/0/url").asText(), secret));
        assertThat(Ffmpeg.frameNumbers(recording + "master.m3u8?start=1000&end=1004"))
                .isEqualTo(FILM);
    }

    /** A link lasts a year at most. This signs it for another hour, in the way that is first shown to give the release's own. */
    private static String renew(String link, String secret) throws GeneralSecurityException {
        String path = URI.create(link).getRawPath();
        String[] parts = path.split("/");
        assertThat(pass(Long.parseLong(parts[2].split("-")[0]), parts[4], secret))
                .isEqualTo(parts[2]);
        return path.replace(parts[2], pass(Instant.now().getEpochSecond() + 3600, parts[4], secret));
    }

    private static String pass(long expiry, String id, String secret) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
        return expiry + "-" + HexFormat.of().formatHex(mac.doFinal((expiry + "/" + id).getBytes(UTF_8)), 0, 16);
    }

    /** Returns the stored URLs and secrets of the pipelines, which no reply shows. */
    private static List<String> keys(Path data) throws IOException, SQLException {
        return Pattern.compile("\"[^\"]*(dummy-|://)[^\"]*\"")
                .matcher(query(data, "SELECT group_concat(document) FROM (SELECT document FROM pipelines ORDER BY id)"))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** Reads a copy, so that the server is the first to open the database. */
    private static String query(Path data, String sql) throws IOException, SQLException {
        Path copy = Release.copyTree(data, Files.createTempDirectory(data.getParent(), "copy"));
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + copy.resolve("control.db"));
                ResultSet rows = database.createStatement().executeQuery(sql)) {
            rows.next();
            return rows.getString(1);
        }
    }
}
