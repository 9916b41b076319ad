package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.testing.Live;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** {@code camel-media serve} in a process, with a client that holds every reply against the OpenAPI document. */
final class Server implements AutoCloseable {
    static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** The operations that have answered with a success. */
    final Set<String> used = new TreeSet<>();

    final int port = Live.port();
    final String token;
    final JsonNode document;
    private final Path folder;
    private final List<String> launcher;
    private App app;

    Server(Path folder) throws IOException {
        this(folder, (String) null);
    }

    /** Takes the token of the data that is in the folder, or null if the server is to make one. */
    Server(Path folder, String known) throws IOException {
        this(folder, known, List.of());
    }

    /** Also takes the words that come before its command. */
    Server(Path folder, String known, List<String> launcher) throws IOException {
        this.folder = folder;
        this.launcher = launcher;
        start();
        token = known != null ? known : app.awaitOutput("(?<=only this once: )\\w+");
        document = JSON.readTree(send("GET", "/api/v1/openapi.json", null).body());
    }

    void start() throws IOException {
        ProcessBuilder command = App.command(
                folder, "serve", "--port=" + port, "--data=data", "--maxUpload=2MB", "--scenarios=scenarios");
        command.command().addAll(0, launcher);
        app = new App(command);
        app.awaitOutput("The console is at");
    }

    void killAndStart() throws IOException {
        app.kill();
        start();
    }

    void kill() {
        app.kill();
    }

    String output() {
        return app.output();
    }

    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    static HttpResponse<String> fetch(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.timeout(Duration.ofSeconds(60)).build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }

    static HttpResponse<String> fetch(String url) {
        return fetch(HttpRequest.newBuilder(URI.create(url)));
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url(path))).header("Authorization", "bearer " + token);
    }

    /** A body is bytes, or JSON with single quotes for double ones. */
    HttpResponse<String> send(String method, String path, Object body) {
        return fetch(request(path)
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(
                                        body instanceof byte[] bytes
                                                ? bytes
                                                : body.toString()
                                                        .replace('\'', '"')
                                                        .getBytes(UTF_8))));
    }

    /** Returns the lines of the event stream, as they come. */
    List<String> events() {
        List<String> lines = new CopyOnWriteArrayList<>();
        Stream<String> stream = CLIENT.sendAsync(request("/api/v1/events").build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
        new Thread(() -> catchThrowable(() -> stream.forEach(lines::add))).start();
        used.add("GET /events");
        return lines;
    }

    /** Makes a call such as {@code GET /ports}, and checks its status and that the document describes its reply. */
    JsonNode call(int status, String operation, Object body) {
        String method = operation.split(" ", 2)[0];
        String path = operation.split(" ", 2)[1];
        HttpResponse<String> response = send(method, "/api/v1" + path, body);
        assertThat(response.statusCode())
                .as("%s: %s", operation, response.body())
                .isEqualTo(status);
        String template = document.path("paths")
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(known -> path.split("\\?", 2)[0].matches(known.replace("{id}", "[^/]+")))
                .findFirst()
                .orElseThrow();
        JsonNode described = status >= 400
                ? document.at("/components/responses/Problem")
                : document.path("paths").path(template).at("/" + Values.plain(method) + "/responses/" + status);
        assertThat(described.isObject())
                .as("the document has %d for %s", status, operation)
                .isTrue();
        if (status < 400) {
            used.add(method + " " + template);
        }
        String type = response.headers().firstValue("Content-Type").orElse("").split(";", 2)[0];
        assertThat(status == 204 || described.path("content").has(type))
                .as("%s as %s", operation, type)
                .isTrue();
        if (!type.endsWith("json")) {
            return JSON.getNodeFactory().textNode(response.body());
        }
        JsonNode reply = Json.read(response.body(), JsonNode.class).orElseThrow();
        ObjectNode schema = described.path("content").path(type).path("schema").deepCopy();
        assertThat(SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                        .getSchema(schema.set("components", document.path("components")))
                        .validate(reply))
                .as(operation)
                .isEmpty();
        return reply;
    }

    JsonNode get(String path) {
        return call(200, "GET " + path, null);
    }

    void awaitState(String path, String state) {
        Live.until(() -> assertThat(get(path).path("state").asText())
                .as(() -> get(path) + output())
                .isEqualTo(state));
    }

    @Override
    public void close() throws InterruptedException {
        app.close();
    }
}
