package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A signature holds only for the bytes that were signed, so a server must see each query as it was written. */
@Tag("slow")
class SignedQueriesTest {
    private static final String QUERY = "z=hush%2Bb%2fc%3D&a=1+2%203&a=%252F&flag&empty=&=x&hash=h~y&Key-Pair-Id=K*";

    private static Path clip;

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> requests = new CopyOnWriteArrayList<>();
    private FolderServer server;
    private String url;

    @BeforeAll
    static void makeClip(@TempDir Path folder) {
        clip = Ffmpeg.clip(folder.resolve("clip.mp4"), 1);
    }

    @BeforeEach
    void serve() throws IOException {
        server = rig.own(new FolderServer(rig.file("site")));
        server.handle("/signed", this::answer);
        url = server.url("signed");
    }

    private void answer(HttpExchange request) throws IOException {
        requests.add(request.getRequestMethod() + " " + request.getRequestURI());
        request.getRequestBody().transferTo(OutputStream.nullOutputStream());
        Path file = rig.file(request.getRequestURI().getPath().substring("/signed/".length()));
        if (request.getRequestMethod().equals("GET") && Files.isRegularFile(file)) {
            request.sendResponseHeaders(200, Files.size(file));
            Files.copy(file, request.getResponseBody());
        } else {
            request.sendResponseHeaders(request.getRequestMethod().equals("GET") ? 404 : 204, -1);
        }
    }

    private void assertEachRequestHad(String query) {
        assertThat(requests)
                .isNotEmpty()
                .allSatisfy(request -> assertThat(request.split("\\?", 2)[1]).isEqualTo(query));
        assertThat(rig.log().toString()).doesNotContain("hush");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sig=a%2Bb", QUERY, "a=1&&b=2&", "next=http://x/y?z", "httpMethod=GET&timeout=1&async=x"})
    void everyKindOfRequestOfASinkHasTheQuery(String query) {
        Sinks sink = new Sinks(rig, url + "?" + query);

        sink.put("a b/c", "text");
        sink.read("a b/c");
        sink.delete("a b/c");

        String target = " /signed/a%20b/c?" + query;
        assertThat(requests).containsExactly("PUT" + target, "GET" + target, "DELETE" + target);
    }

    @Test
    void camelsOptionsStayOutOfTheQueryUnlessAHashMarkEndsIt() {
        String login = "authUsername=me&authPassword=RAW(a+b)&authenticationPreemptive=true";

        new Sinks(rig, url + "?sig=a%2Bb&" + login).put("a", "");
        new Sinks(rig, url + "?userAgent=x&proxyHost=y#" + login).put("b", "");
        Sinks posting = new Sinks(rig, url + "?httpMethod=POST");
        posting.put("c", "");
        posting.read("c");

        assertThat(requests)
                .containsExactly(
                        "PUT /signed/a?sig=a%2Bb",
                        "PUT /signed/b?userAgent=x&proxyHost=y", "POST /signed/c", "GET /signed/c");
        assertThat(List.of("a", "b"))
                .allSatisfy(name -> assertThat(
                                server.requests().get("PUT /signed/" + name).getFirst("Authorization"))
                        .isEqualTo("Basic bWU6YSti"));
        assertThat(catchThrowable(() -> new Sinks(rig, url + "?a=1#sig=hush")))
                .hasMessageContaining("no option [sig]")
                .hasMessageNotContaining("hush");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffmpeg:package?sink=URL",
                "ffmpeg:package?sink=RAW(URL)",
                "ffmpeg://package?sink=RAW({{url}})",
                "ffmpeg:package?sink={{url}}"
            })
    void theQueryOfASinkSurvivesTheUriOfOurEndpoint(String uri) {
        rig.context().getPropertiesComponent().addInitialProperty("url", url + "?" + QUERY);

        rig.run(clip, uri.replace("URL", url + "?" + QUERY) + "&name=named");

        assertEachRequestHad(QUERY);
        assertThat(requests).contains("PUT /signed/named/master.m3u8?" + QUERY);
        assertThat(rig.context().getEndpoints().toString()).doesNotContain("hush");
    }

    @Test
    void itSurvivesYamlAndADynamicEndpoint() throws Exception {
        String yaml = """
                - from:
                    uri: direct:yaml
                    steps:
                      - to:
                          uri: ffmpeg:package
                          parameters:
                            sink: "URL"
                            name: parameters
                      - setBody:
                          header: clip
                      - toD: "ffmpeg:package?name=dynamic&sink=RAW(${header.target})"
                """;
        PluginHelper.getRoutesLoader(rig.context())
                .loadRoutes(ResourceHelper.fromString("a.yaml", yaml.replace("URL", url + "?" + QUERY)));

        rig.call("direct:yaml", clip, Map.of("clip", clip, "target", url + "?" + QUERY));

        assertEachRequestHad(QUERY);
        assertThat(requests)
                .contains("PUT /signed/parameters/master.m3u8?" + QUERY, "PUT /signed/dynamic/master.m3u8?" + QUERY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"IN", "RAW(IN)", "${header.in}&allowedProtocols=http"})
    void aSourceAndAPushHaveTheirQueries(String written) throws IOException {
        Files.copy(clip, rig.file("in.mp4"));
        String in = url + "/in.mp4?" + QUERY;
        String out = url + "/out.ts?" + QUERY;

        rig.call(
                rig.route(
                        "ffmpeg:source?url=" + written.replace("IN", in),
                        "ffmpeg:write?url=" + written.replace("IN", out).replace("header.in", "header.out")
                                + "&format=mpegts"),
                null,
                Map.of("in", in, "out", out));

        await().until(() -> requests.stream().anyMatch(request -> request.contains("out.ts")));
        assertEachRequestHad(QUERY);
    }

    @Test
    void theLinksOfAManifestHaveTheirQueries() throws IOException {
        Ffmpeg.make(rig.file("part.ts"), "-i", clip, "-c copy");
        Files.writeString(
                rig.file("in.m3u8"),
                "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\npart.ts?" + QUERY + "\n#EXT-X-ENDLIST\n");

        rig.run(null, "ffmpeg:source?url=RAW(" + url + "/in.m3u8?" + QUERY + ")", "ffmpeg:package?" + rig.sink());

        assertEachRequestHad(QUERY);
        assertThat(requests).contains("GET /signed/part.ts?" + QUERY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"segmentDuraton=2s", "id=7", "name=a&more=1"})
    void whatMayBeAnOptionOrPartOfAPlainQueryIsRefused(String rest) {
        assertThat(Causes.describe(catchThrowable(() -> rig.route("ffmpeg:package?sink=" + url + "?sig=hush&" + rest))))
                .contains("has no option", "wrap the URL in RAW()")
                .doesNotContain("hush");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "package?sink=RAW(URL)&wrong=1",
                "package?sink=RAW(URL)&formats=no",
                "source?url=RAW(URL)&wrong=1",
                "package?sink=sftp://me:hush@127.0.0.1/a&wrong=1"
            })
    void camelsOwnWordsOnARouteThatCannotStartShowNoSecret(String rest) {
        Throwable failure = catchThrowable(() -> rig.route("ffmpeg:" + rest.replace("URL", url + "?a=1&z=hush")));

        assertThat(failure).isNotNull();
        assertThat(Causes.chain(failure).toString() + rig.log()).doesNotContain("hush");
    }

    @Test
    void theCommandLineKeepsBothQueriesAndPrintsNeither() throws IOException {
        Files.copy(clip, rig.file("in.mp4"));

        Command done =
                App.run(rig.file(""), "package", url + "/in.mp4?" + QUERY, url + "/out?" + QUERY, "--videoCodec=copy");

        assertThat(done.succeeded().text() + done.errors())
                .contains(url + "/out/master.m3u8")
                .doesNotContain("hush");
        assertEachRequestHad(QUERY);
        assertThat(requests).contains("PUT /signed/out/master.m3u8?" + QUERY);
    }
}
