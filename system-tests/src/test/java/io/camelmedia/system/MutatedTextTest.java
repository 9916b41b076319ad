package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.app.internal.check.CaseReader;
import io.camelmedia.app.internal.web.PlaybackLinks;
import io.camelmedia.ffmpeg.internal.recordings.RangeServer;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.fleet.Result;
import io.camelmedia.internal.fleet.Task;
import io.camelmedia.internal.output.origin.FolderStore;
import io.camelmedia.internal.output.origin.OriginRequest;
import io.camelmedia.internal.process.select.TrackSelection;
import io.camelmedia.internal.process.stills.StillTime;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.recordings.Recordings;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Mutations;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Our parsers of text take a mistyped input or refuse it on purpose. Media and manifests are in {@code MutatedMediaTest}. */
@Timeout(value = 15, unit = TimeUnit.MINUTES)
@Tag("slow")
class MutatedTextTest {

    @RegisterExtension
    final Rig rig = new Rig();

    private static Arguments parser(String example, Mutations.Reader<String> reader) {
        return Arguments.of(example, reader);
    }

    private static String stored(String name) {
        return Published.read(Peers.root().resolve("engine/src/test/resources/formats/" + name))
                .lines()
                .findFirst()
                .orElseThrow();
    }

    static Stream<Arguments> parsers() {
        CaseReader cases = new CaseReader(MutatedTextTest.class.getClassLoader());
        return Stream.of(
                parser("1h2m3.5s", text -> Values.duration("option", text)),
                parser("1:02:03.5", text -> Values.duration("option", text)),
                parser("2.5M", text -> Values.bitRate("option", text)),
                parser("1.5GB", text -> Values.bytes("option", text)),
                parser("1280x720", text -> Values.size("option", text)),
                parser("30000/1001", text -> Values.frameRate("option", text)),
                parser("29.97", text -> Values.frameRate("option", text)),
                parser("copy,1280x720@2048k,360p", Ladder::parse),
                parser("v:0,a:eng,s:1?,all", TrackSelection::parse),
                parser("12.5%", text -> StillTime.parse("at", text)),
                parser("2026-03-01T14:30:00.5+01:00", text -> Timestamps.parse("start", text, ZoneOffset.UTC)),
                parser("1772375400.5", text -> Timestamps.parse("start", text, ZoneOffset.UTC)),
                parser("https://me:secret@[::1]:8443/a%20b/c.mp4?d=1", text -> Urls.fileName(Urls.parse(text))),
                parser("rtsp://me:secret@127.0.0.1:554/a?password=1", Secrets::redact),
                parser(
                        "4102444800-0123456789abcdef",
                        text -> assertThat(new PlaybackLinks("key").valid(text, "id"))
                                .isFalse()),
                parser(stored("tasks-1.jsonl"), Task::parse),
                parser(stored("results-1.jsonl"), Result::parse),
                parser(
                        Published.read(Peers.root().resolve("examples/scenarios/broken.yaml")),
                        text -> cases.read("file", text, Path.of(""))),
                parser(
                        Published.read(Peers.root().resolve("examples/scenarios/files.yaml")),
                        text -> cases.read("file", text, Path.of(""))));
    }

    @ParameterizedTest
    @MethodSource("parsers")
    void aValueAMessageOrAScenario(String example, Mutations.Reader<String> reader) throws Exception {
        Mutations.ofText(example, 400, reader);
    }

    @Test
    void aViewersRequestAndAnEventsFile() throws Exception {
        Path folder = rig.file("recordings");
        rig.run(Ffmpeg.clip(rig.file("clip.mp4"), 2), "ffmpeg:record?start=1000&directory=" + folder);
        Recordings recordings = Recordings.in(folder);
        recordings.mark("clip", Instant.ofEpochSecond(1000), Instant.ofEpochSecond(1001), "info", "door", "");
        Path event = folder.resolve("clip/events")
                .resolve(Rig.filesIn(folder.resolve("clip/events")).get(0));
        RangeServer ranges = new RangeServer(
                new Catalog(folder),
                name -> name,
                ZoneOffset.UTC,
                new Limits(new Size(8192, 8192), 128, Time.NEVER, 1 << 20, 10));
        io.camelmedia.internal.output.origin.OriginServer files =
                new io.camelmedia.internal.output.origin.OriginServer(new FolderStore(rig.file("")), "*");

        for (String example : new String[] {
            "/clip.mp4 _HLS_msn=1&_HLS_part=2 bytes=10-20", "/clip.m3u8 start=1000.5&end=1001.5 bytes=-5"
        }) {
            Mutations.ofText(example, 400, mutant -> {
                String[] parts = (mutant + "  ").split(" ", 3);
                OriginRequest request = new OriginRequest("GET", parts[0], parts[1], parts[2].strip());
                var response = ranges.serves(request)
                        ? ranges.answer(request, files.headers(), Job.unwatched("a range"))
                        : files.answer(request);
                if (response.body() instanceof InputStream body) {
                    body.close();
                }
                assertThat(response.status()).isLessThan(500);
            });
        }
        Mutations.ofText(Files.readString(event), 200, mutant -> {
            Files.write(event, mutant.getBytes(UTF_8));
            assertThat(recordings.files("clip", null, null, null, 0, 10).items())
                    .hasSize(1);
        });
    }
}
