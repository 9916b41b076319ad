package io.camelmedia.system;

import static io.camelmedia.system.RawClients.announcing;
import static io.camelmedia.system.RawClients.send;
import static io.camelmedia.system.RawClients.status;
import static io.camelmedia.system.RawClients.untilClosed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.io.RandomAccessFile;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a client may hold of an application's own server, once {@code ffmpeg:serve} is mounted on it. */
@Tag("slow")
class HttpLimitsTest {
    private static final String GET = " HTTP/1.1\r\nHost: a\r\n\r\n";

    @RegisterExtension
    final Rig rig = new Rig();

    private final int port = Live.port();
    private final RawClients clients = new RawClients(port);
    private final CountDownLatch entered = new CountDownLatch(1);
    private final CountDownLatch released = new CountDownLatch(1);

    private void serve(String... limits) throws Exception {
        for (String limit : limits) {
            String[] pair = limit.split("=", 2);
            rig.context().getPropertiesComponent().addOverrideProperty("camelmedia.http." + pair[0], pair[1]);
        }
        VertxPlatformHttpServerConfiguration settings = new VertxPlatformHttpServerConfiguration();
        settings.setBindHost("127.0.0.1");
        settings.setBindPort(port);
        rig.context().addService(new VertxPlatformHttpServer(settings));
        Files.writeString(Files.createDirectories(rig.out()).resolve("a.json"), "{}");
        String serve = "ffmpeg:serve?directory=" + rig.out();
        rig.routes(routes -> {
            routes.from("platform-http:/media/echo").setBody(routes.simple("got ${bodyAs(String)}"));
            routes.from("platform-http:/media?matchOnUriPrefix=true").to(serve);
            routes.from("platform-http:/guarded?matchOnUriPrefix=true")
                    .filter(routes.header("Authorization").isNull())
                    .stop()
                    .end()
                    .to("direct:serve");
            routes.from("direct:serve").to(serve);
            routes.from("platform-http:/both?matchOnUriPrefix=true")
                    .choice()
                    .when(routes.header("CamelHttpMethod").isEqualTo("GET"))
                    .to(serve)
                    .otherwise()
                    .setBody(routes.constant("stored"));
            routes.from("platform-http:/slow").process(exchange -> {
                entered.countDown();
                released.await();
                exchange.getMessage().setBody("late");
            });
        });
    }

    @AfterEach
    void leave() throws Exception {
        released.countDown();
        clients.close();
    }

    @Test
    void aBodyForTheOriginIsRefusedBeforeItIsSentAndOtherRoutesGetTheirs() throws Exception {
        serve();

        assertThat(status(clients.open(announcing("POST /media/a.json", 1000)))).isEqualTo(405);
        assertThat(status(clients.open(announcing("PUT /guarded/a.json", 1000))))
                .isEqualTo(405);
        assertThat(status(clients.open(announcing("GET //media/%61.json", 1000))))
                .isEqualTo(413);
        assertThat(status(clients.open("GET /media/a.json HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n")))
                .isEqualTo(413);
        assertThat(status(clients.open(announcing("GET /media/a.json", 0)))).isEqualTo(200);
        assertThat(untilClosed(clients.open(announcing("POST /media/echo", 2, "Connection: close") + "hi")))
                .contains("got hi");
        assertThat(untilClosed(clients.open(announcing("POST /both/a", 2, "Connection: close") + "hi")))
                .contains("stored");
        assertThat(clients.get("/media/" + "a/".repeat(1900) + "a.json")).isEqualTo(404);
        assertThat(status(clients.open(announcing("GET /media/a.json", 0, "a: b\r\n".repeat(200) + "c: d"))))
                .isEqualTo(431);
    }

    @Test
    void http2IsServedButCannotBringAnUnannouncedBody() throws Exception {
        serve("headerTimeout=1h", "idleTimeout=1h", "stallTimeout=1h");
        HttpClient client = HttpClient.newHttpClient();
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/media/a.json"));

        for (int i = 0; i < 2; i++) {
            HttpResponse<String> answer = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
            assertThat(answer.version() + answer.body()).isEqualTo("HTTP_2{}");
        }
        // The preface, no settings, the headers of POST http://a/media/a.json, and one byte of a body.
        Socket raw = clients.open("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + "\0\0\0\4\0\0\0\0\0"
                + "\0\0\24\1\4\0\0\0\1\203\206\1\1a\4\15/media/a.json" + "\0\0\1\0\0\0\0\0\1x");
        assertThat(untilClosed(raw))
                .as("the server's settings, before it hangs up")
                .isNotEmpty();
    }

    @Test
    void onlyAClientThatKeepsTheServerWaitingIsTimedOut() throws Exception {
        serve("headerTimeout=3s", "idleTimeout=1s", "stallTimeout=5s");
        try (RandomAccessFile large =
                new RandomAccessFile(rig.out().resolve("large.mp4").toFile(), "rw")) {
            large.setLength(64 << 20);
        }
        Socket waiting = clients.open("GET /slow" + GET);
        Socket uploading = clients.open(announcing("POST /media/echo", 100_000, "Connection: close"));
        Socket notReading = clients.open("GET /media/large.mp4" + GET);
        assertThat(status(notReading)).isEqualTo(200);
        Socket silent = clients.open("");
        Socket idle = clients.open("GET /media/a.json" + GET);
        Socket stalled = clients.open(announcing("POST /media/echo", 100) + "a");

        // A byte of a header buys no time, and a byte of a body does. The upload goes on for longer than any limit.
        AtomicInteger sent = new AtomicInteger();
        Socket dripping = clients.open("GET /");
        Socket refused = clients.open(announcing("POST /media/a.json", 100_000));
        for (Socket doomed : List.of(dripping, refused, notReading)) {
            Live.until(() -> {
                send(uploading, "a");
                sent.incrementAndGet();
                assertThat(send(doomed, "a")).isFalse();
            });
        }
        send(uploading, "a".repeat(100_000 - sent.get()));

        assertThat(untilClosed(silent)).isEmpty();
        assertThat(untilClosed(idle)).contains("{}");
        assertThat(untilClosed(stalled)).doesNotContain("got");
        released.countDown();
        assertThat(status(waiting)).isEqualTo(200);
        assertThat(untilClosed(uploading)).contains("got aaa");
    }

    @Test
    void idleConnectionsMakeRoomForNewOnesAndBusyOnesStay() throws Exception {
        serve("maxConnections=20", "headerTimeout=1h");
        Socket waiting = clients.open("GET /slow" + GET);
        entered.await();
        List<Socket> idle = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            idle.add(clients.open(""));
        }

        assertThat(clients.get("/media/a.json")).isEqualTo(200);
        for (Socket oldest : idle.subList(0, 40)) {
            assertThat(untilClosed(oldest)).isEmpty();
        }
        released.countDown();
        assertThat(status(waiting)).isEqualTo(200);
        assertThat(rig.warnings()).anyMatch(warning -> warning.contains("camelmedia.http.maxConnections"));
    }

    @Test
    void aLimitThatMeansNothingStopsTheStart() {
        assertThatThrownBy(() -> serve("maxConnections=10k"))
                .hasStackTraceContaining("camelmedia.http.maxConnections=10k is not valid");
    }
}
