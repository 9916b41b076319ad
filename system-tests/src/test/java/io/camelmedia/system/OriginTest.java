package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.ffmpeg.internal.sink.PassCacheControl;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.apache.camel.spi.HeaderFilterStrategyAware;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The origin server behind Camel's HTTP server, asked as a player or a CDN would. */
@Tag("live")
class OriginTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();

    private void serve(String options) throws Exception {
        VertxPlatformHttpServerConfiguration settings = new VertxPlatformHttpServerConfiguration();
        settings.setBindHost("127.0.0.1");
        settings.setBindPort(port);
        rig.context().addService(new VertxPlatformHttpServer(settings));
        rig.routes(builder ->
                builder.from("platform-http:/media?matchOnUriPrefix=true").to("ffmpeg:serve" + options));
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/media/" + path));
    }

    private static HttpResponse<byte[]> send(HttpRequest.Builder request) {
        return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }

    private static String header(HttpResponse<?> response, String name) {
        return String.join("|", response.headers().allValues(name));
    }

    private String text(String path) {
        HttpResponse<byte[]> response = send(request(path));
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        return new String(response.body(), UTF_8);
    }

    /** Starts a low-latency stream, and returns the folder of its video. */
    private String lowLatency() throws Exception {
        serve("");
        new Live(
                rig,
                "ffmpeg:source?url=test&size=160x90&frameRate=25",
                "ffmpeg:package?lowLatency=true&sink=ffmpeg:origin&stateFolder=" + rig.file("state"));
        Live.until(() -> text("test/master.m3u8"));
        return "test/" + Playlist.link(text("test/master.m3u8"), "video-1").replace("playlist.m3u8", "");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void filesAreServedWithRangesCorsAndCacheHeaders(boolean folder) throws Exception {
        serve(folder ? "?directory=" + rig.out() : "");
        Path clip = Ffmpeg.clip(rig.file("a b+c.mp4"), 2);
        Published published = rig.publish(clip, null, "");
        rig.run(clip, "ffmpeg:package?sink=ffmpeg:origin");
        Path file = published.segments("video-180p").get(0);
        byte[] bytes = Files.readAllBytes(file);
        String segment = Names.encode(rig.out().relativize(file).toString());

        HttpResponse<byte[]> whole = send(request(segment).header("Authorization", "Bearer secret"));
        assertThat(whole.body()).isEqualTo(bytes);
        assertThat(Stream.of("Content-Type", "Cache-Control", "Access-Control-Allow-Origin", "Authorization")
                        .map(name -> header(whole, name)))
                .containsExactly("video/mp4", "public, max-age=31536000, immutable", "*", "");
        HttpResponse<byte[]> part = send(request(segment).header("Range", "bytes=10-19"));
        assertThat(part.statusCode() + " " + header(part, "Content-Range"))
                .isEqualTo("206 bytes 10-19/" + bytes.length);
        assertThat(part.body()).isEqualTo(Arrays.copyOfRange(bytes, 10, 20));
        assertThat(header(part, "Content-Length") + header(part, "Transfer-Encoding"))
                .isEqualTo("10");
        assertThat(send(request(segment).header("Range", "bytes=-5")).body())
                .isEqualTo(Arrays.copyOfRange(bytes, bytes.length - 5, bytes.length));
        assertThat(send(request(segment).header("Range", "bytes=99999999-")).statusCode())
                .isEqualTo(416);
        HttpResponse<byte[]> head = send(request(segment).method("HEAD", HttpRequest.BodyPublishers.noBody()));
        assertThat(head.body().length + " of " + header(head, "Content-Length")).isEqualTo("0 of " + bytes.length);
        assertThat(header(
                        send(request(segment).method("OPTIONS", HttpRequest.BodyPublishers.noBody())),
                        "Access-Control-Allow-Headers"))
                .contains("Range");
        assertThat(send(request(segment).DELETE()).statusCode()).isEqualTo(405);
        assertThat(Ffmpeg.frameDigests(request("a%20b+c/master.m3u8").build().uri(), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }

    @Test
    void nothingIsServedFromOutsideTheRoot() throws Exception {
        serve("?directory=" + Files.createDirectory(rig.out()));
        Path outside = Files.writeString(rig.file("outside.json"), "{}");
        Files.createSymbolicLink(rig.out().resolve("link.json"), outside);
        for (String name : List.of("inside.json", ".hidden.json", "live.json", "1.key")) {
            Files.writeString(rig.out().resolve(name), "{}");
        }

        assertThat(text("inside.json")).isEqualTo("{}");
        assertThat(List.of(
                        "../outside.json",
                        "..%2Foutside.json",
                        "%2e%2e/outside.json",
                        "..%5Coutside.json",
                        outside.toString(),
                        "link.json",
                        ".hidden.json",
                        "live.json",
                        "1.key",
                        "inside.json%00",
                        ""))
                .allSatisfy(path -> assertThat(send(request(path)).statusCode()).isEqualTo(404));
    }

    @Test
    void partsAreHintedWaitedForAndMakeUpTheirSegment() throws Exception {
        String folder = lowLatency();
        int next = new Playlist(text(folder + "playlist.m3u8")).next();

        String early = text(folder + "playlist.m3u8?_HLS_msn=" + (next + 1) + "&_HLS_part=1");
        assertThat(early)
                .contains(
                        "CAN-BLOCK-RELOAD=YES",
                        "#EXT-X-RENDITION-REPORT:URI=\"../audio-1/playlist.m3u8\",LAST-MSN=" + (next + 1));
        assertThat(send(request(folder + uris(early, "PRELOAD-HINT").get(0))).statusCode())
                .isEqualTo(200);
        assertThat(Ffmpeg.numbers(early, "PART:DURATION=([\\d.]+)"))
                .allSatisfy(duration -> assertThat(duration)
                        .isBetween(
                                0.17,
                                Ffmpeg.numbers(early, "PART-TARGET=([\\d.]+)").get(0)));

        String segment = new Playlist(early).segments().get(next);
        String listed =
                early.substring(early.indexOf(new Playlist(early).segments().get(next - 1)), early.indexOf(segment));
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        uris(listed, "PART")
                .forEach(part -> joined.writeBytes(send(request(folder + part)).body()));
        assertThat(joined.toByteArray())
                .isEqualTo(send(request(folder + segment)).body());
        assertThat(Stream.of("_HLS_msn=99", "_HLS_part=1", "_HLS_msn=x")
                        .map(query ->
                                send(request(folder + "playlist.m3u8?" + query)).statusCode()))
                .containsOnly(400);
    }

    @Test
    void theFirstSegmentAfterABreakHasPartsToo() throws Exception {
        serve("");
        int input = Live.port();
        Live live = new Live(
                rig,
                "ffmpeg:source?name=cam&listen=true&url=rtmp://127.0.0.1:" + input + "/live/key",
                "ffmpeg:package?lowLatency=true&sink=ffmpeg:origin&stateFolder=" + rig.file("state"));
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 3);
        for (String state : List.of("LISTENING", "RECONNECTING")) {
            live.awaitState(state);
            Live.awaitBound(input);
            rig.own(Ffmpeg.start("-i", clip, "-c copy -f flv rtmp://127.0.0.1:" + input + "/live/key"))
                    .assertSucceeds();
        }

        String playlist = "cam/" + Playlist.link(text("cam/master.m3u8"), "video-1");
        Live.until(() -> assertThat(text(playlist))
                .containsPattern("DISCONTINUITY\n#EXT-X-MAP.*\n#EXT-X-PROGRAM.*\n#EXT-X-PART:.*INDEPENDENT"));
    }

    private static List<String> uris(String playlist, String tag) {
        return Pattern.compile("#EXT-X-" + tag + ":.*URI=\"([^\"]+)")
                .matcher(playlist)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void waitingViewersHoldNoThreadAndDelayNobody() throws Exception {
        String playlist = lowLatency() + "playlist.m3u8";
        int wanted = new Playlist(text(playlist + "?_HLS_msn=" + new Playlist(text(playlist)).next())).next() + 1;
        int threads = Thread.activeCount();

        List<Socket> viewers = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            viewers.add(rig.own(new Socket(InetAddress.getLoopbackAddress(), port)));
            viewers.get(i)
                    .getOutputStream()
                    .write(("GET /media/" + playlist + "?_HLS_msn=" + wanted + " HTTP/1.0\r\n\r\n").getBytes(UTF_8));
        }

        assertThat(new Playlist(text(playlist)).next())
                .as("answered while the others wait")
                .isLessThanOrEqualTo(wanted);
        assertThat(Thread.activeCount()).isLessThan(threads + 15);
        for (Socket viewer : viewers) {
            String[] answer = new String(viewer.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            assertThat(answer[0]).contains(" 200 ");
            assertThat(new Playlist(answer[1]).next()).isGreaterThan(wanted);
        }
    }

    @Test
    void requestsLeaveNoLayersOnTheEndpointsHeaderFilter() throws Exception {
        serve("");
        Endpoint endpoint = rig.context().getEndpoint("platform-http:/layers");
        Exchange exchange = endpoint.createExchange();
        IntStream.range(0, 20_000).forEach(request -> PassCacheControl.allow(endpoint, exchange));

        // A layer for each would overflow the stack.
        assertThat(((HeaderFilterStrategyAware) endpoint)
                        .getHeaderFilterStrategy()
                        .applyFilterToExternalHeaders("Range", "", exchange))
                .isFalse();
    }
}
