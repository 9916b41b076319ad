package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Page;
import io.camelmedia.api.RecordResult;
import io.camelmedia.api.RecordedEvent;
import io.camelmedia.api.RecordedFile;
import io.camelmedia.api.RecordedStream;
import io.camelmedia.frames.FrameReader;
import io.camelmedia.recordings.Recordings;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckRegistry;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("live")
class RecordTest {
    static final Instant NOON = Instant.parse("2026-03-01T12:59:58Z");

    @RegisterExtension
    final Rig rig = new Rig();

    /** Makes numbered frames with a keyframe in every ten, and audio. */
    static Path numbered(Path file, double seconds, String size, String more) {
        return Ffmpeg.make(
                file,
                Ffmpeg.numbered(size),
                Ffmpeg.TONE,
                "-t " + seconds,
                Ffmpeg.H264,
                "-g 10 -sc_threshold 0 -bf 0 -c:a aac " + more);
    }

    static List<Integer> range(int from, int until) {
        return IntStream.range(from, until).boxed().toList();
    }

    private Path folder() {
        return rig.file("recordings");
    }

    private List<RecordedFile> files(String name) {
        return Recordings.in(folder()).files(name, null, null, null, 0, 1000).items();
    }

    private RecordResult record(Path input, String name, Instant start, String options) {
        return rig.run(
                        input,
                        "ffmpeg:record?fileDuration=800ms&directory=" + folder() + "&name=" + name + "&start=" + start
                                + options)
                .getBody(RecordResult.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp4", "ts", "flv"})
    void aLiveStreamBecomesFilesWithNoGapOrOverlapDespiteAJumpInItsClock(String format) throws Exception {
        Path first = numbered(rig.file("first.ts"), 1.6, "96x32", "-bf 2");
        Path later = numbered(rig.file("later.ts"), 1.6, "96x32", "-bf 2 -output_ts_offset 5000");
        Files.write(first, Files.readAllBytes(later), StandardOpenOption.APPEND);
        Live live = new Live(
                rig,
                "ffmpeg:source?realtime=true&name=live/cam 1&url=" + first,
                "ffmpeg:record?fileDuration=800ms&format=" + format + "&directory=" + folder() + "&" + rig.sink());
        Live.until(() ->
                assertThat(Recordings.in(folder()).active()).singleElement().matches(RecordedFile::active));
        // A file is active from its first moment, before anything of it is stored.
        Live.until(() ->
                assertThat(Recordings.in(folder()).active()).singleElement().matches(file -> file.bytes() == 0));

        RecordResult result = live.next(RecordResult.class);

        List<RecordedFile> files = files("live/cam 1");
        assertThat(files)
                .hasSize(4)
                .hasSize(result.files())
                .noneMatch(RecordedFile::active)
                .allSatisfy(file -> {
                    assertThat(file.durationSeconds()).isCloseTo(0.8, within(0.1));
                    assertThat(rig.out().resolve(file.path())).hasSameBinaryContentAs(folder().resolve(file.path()));
                    Ffmpeg.assertDecodesCleanly(folder().resolve(file.path()));
                });
        assertThat(files.subList(1, 4))
                .map(RecordedFile::start)
                .isEqualTo(files.subList(0, 3).stream().map(RecordedFile::end).toList());
        assertThat(files.stream().flatMap(file -> Ffmpeg.frameNumbers(folder().resolve(file.path())).stream()))
                .isEqualTo(Stream.concat(range(0, 40).stream(), range(0, 40).stream())
                        .toList());
        assertThat(Recordings.in(rig.out()).streams())
                .isEqualTo(Recordings.in(folder()).streams());
    }

    @Test
    void theCatalogListsMarksAndDeletes() {
        Path input = numbered(rig.file("input.mp4"), 4, "96x32", "");
        record(input, "a", NOON, "&include=RAW(a|b/.+)");
        assertThat(record(input, "b", NOON, "&include=RAW(a|b/.+)").files()).isZero();
        String catalog = "ffmpeg:recordings?directory=" + folder() + "&name=a&action=";

        RecordedEvent event = rig.call(
                        rig.route(
                                catalog
                                        + "mark&start=${header.at}&end=2026-03-01T13:59:59.9&zone=Europe/Paris&event=${body}&level=warning"),
                        "<door>",
                        Map.of("at", NOON.getEpochSecond() + 1))
                .getBody(RecordedEvent.class);

        assertThat(rig.run(null, catalog + "streams").getBody())
                .isEqualTo(List.of(new RecordedStream(
                        "a",
                        5,
                        files("a").stream().mapToLong(RecordedFile::bytes).sum(),
                        NOON.toString(),
                        NOON.plusSeconds(4).toString(),
                        4,
                        false)));
        Page<?> page =
                rig.run(null, catalog + "files&event=warning&offset=1&limit=5").getBody(Page.class);
        assertThat(page).isEqualTo(new Page<>(files("a").subList(2, 3), 2, 1));
        assertThat(files("a").get(2).events())
                .containsExactly(event)
                .map(RecordedEvent::name)
                .containsExactly("<door>");
        assertThat(Recordings.in(folder())
                        .files("a", NOON.plusSeconds(2), NOON.plusSeconds(3), "none", 0, 9)
                        .items())
                .isEqualTo(files("a").subList(3, 4));
        assertThatThrownBy(() -> rig.run(null, catalog + "delete&id=${header.missing}"))
                .hasMessageContaining("needs either an id");
        assertThat(rig.run(null, catalog + "delete&id=" + files("a").get(0).id())
                        .getBody())
                .isEqualTo(1L);
        assertThat(rig.run(null, catalog + "delete&start=" + NOON.plusSeconds(1) + "&end=" + NOON.plusMillis(3300))
                        .getBody())
                .isEqualTo(2L);
        assertThat(files("a"))
                .map(RecordedFile::start)
                .containsExactly(
                        NOON.plusMillis(800).toString(), NOON.plusMillis(3200).toString());
        assertThat(rig.run(null, catalog + "unmark&id=" + event.id()).getBody()).isEqualTo(true);
        assertThat(rig.run(null, catalog + "events").getBody(List.class)).isEmpty();
    }

    @Test
    void aClockThatIsSetBackOverwritesNothing() {
        Path input = numbered(rig.file("input.mp4"), 12, "96x32", "");
        record(input, "a", NOON, "");
        record(input, "a", NOON, "");
        assertThat(files("a")).hasSize(30).map(RecordedFile::id).doesNotHaveDuplicates();

        assertThat(record(input, "a", NOON.plusSeconds(11), "").start())
                .isEqualTo(NOON.plusMillis(12_001).toString());
    }

    @Test
    void retentionSparesWhatIsMarkedOrBeingPlayed() throws Exception {
        Path input = numbered(rig.file("input.mp4"), 4, "96x32", "");
        record(input, "old", NOON, "");
        List<RecordedFile> old = files("old");
        Recordings.in(folder()).mark("old", NOON.plusSeconds(1), NOON.plusMillis(1100), "info", "kept", "");
        try (FrameReader playing = rig.call(
                        rig.route(
                                "ffmpeg:playback?name=old&start=" + NOON.plusMillis(3300) + "&directory=" + folder(),
                                reading()),
                        null,
                        Map.of())
                .getBody(FrameReader.class)) {
            record(input, "new", Instant.now(), "&maxAge=1d");
            Live.until(() -> assertThat(files("old"))
                    .map(RecordedFile::id)
                    .containsExactly(old.get(1).id(), old.get(4).id()));
            assertThat(playing.read(100)).hasSize(20);
        }
        assertThat(files("new")).hasSize(5);

        long most = 4 * old.get(1).bytes();
        rig.route("ffmpeg:record?maxTotalSize=" + most + "&directory=" + folder());
        Live.until(() -> assertThat(Recordings.in(folder()).streams().stream()
                        .mapToLong(RecordedStream::bytes)
                        .sum())
                .isBetween(most / 2, most));
        assertThat(files("old"))
                .map(RecordedFile::id)
                .containsExactly(old.get(1).id());
    }

    private String reading() {
        rig.routes(builder -> builder.from("direct:read")
                .setBody(exchange ->
                        FrameReader.builder().open(exchange.getMessage().getBody(MediaStream.class))));
        return "direct:read";
    }

    @Test
    void aFullDiskStopsOnlyTheRecording() throws Exception {
        Path small = Files.createDirectory(rig.file("small"));
        Background mount = rig.own(new Background(new ProcessBuilder(
                Peers.program("unshare"),
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=300k tmpfs \"$0\" && echo $$ && exec sleep 120",
                small.toString())));
        Live.until(() ->
                assertThat(!mount.running() || mount.output().endsWith("\n")).isTrue());
        assumeTrue(mount.output().matches("\\d+\n"), "unshare cannot mount a small disk here");
        Path disk = Path.of("/proc", mount.output().strip(), "root", small.toString());
        new Live(
                rig,
                "ffmpeg:source?url=test&size=320x180&videoBitrate=800k",
                route -> route.multicast()
                        .parallelProcessing()
                        .to(
                                "ffmpeg:record?fileDuration=1s&directory=" + disk,
                                "ffmpeg:package?segmentDuration=1s&" + rig.sink()));

        Live.until(() -> assertThat(HealthCheckRegistry.get(rig.context()).stream()
                        .filter(check -> check.getId().startsWith("recordings"))
                        .map(HealthCheck::call))
                .singleElement()
                .matches(result -> result.getState() == HealthCheck.State.DOWN
                        && result.getMessage().orElseThrow().contains("is full; make room")));

        assertThat(Recordings.in(disk).files("test", null, null, null, 0, 9).items())
                .hasSizeGreaterThan(1)
                .allSatisfy(file -> assertThat(Ffmpeg.frameTimes(disk.resolve(file.path()), "v:0"))
                        .hasSize((int) Math.round(30 * file.durationSeconds())));
        Path master = rig.out().resolve("test/master.m3u8");
        int segments = Playlist.of(master, "video-1").next();
        Live.until(() -> assertThat(Playlist.of(master, "video-1").next()).isGreaterThan(segments + 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp4", "ts", "flv"})
    void aFileThatACrashHasTornIsListedPlayedAndRepaired(String format) throws Exception {
        rig.run(
                numbered(rig.file("input.mp4"), 3, "96x32", ""),
                "ffmpeg:record?name=a&start=" + NOON + "&format=" + format + "&directory=" + folder());
        Path whole = folder().resolve(files("a").get(0).path());
        Files.write(
                whole.resolveSibling(whole.getFileName().toString().replaceFirst("_\\d+_", "_open_")),
                Arrays.copyOf(Files.readAllBytes(whole), (int) Files.size(whole) * 2 / 3));
        Files.delete(whole);
        Files.createFile(folder().resolve("a/busy"));

        RecordedFile torn = files("a").get(0);
        rig.run(
                null,
                "ffmpeg:playback?name=a&start=" + NOON + "&directory=" + folder(),
                "ffmpeg:write?url=" + rig.file("played.mp4"));

        assertThat(torn.durationSeconds()).isBetween(1.4, 2.2);
        assertThat(Ffmpeg.frameNumbers(rig.file("played.mp4")))
                .isEqualTo(range(0, (int) Math.round(25 * torn.durationSeconds())));
        rig.route("ffmpeg:record?directory=" + folder());
        Live.until(() -> assertThat(files("a"))
                .singleElement()
                .matches(file -> !file.path().contains("open") && file.end().equals(torn.end())));
    }
}
