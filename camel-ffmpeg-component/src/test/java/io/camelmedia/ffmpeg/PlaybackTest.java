package io.camelmedia.ffmpeg;

import static io.camelmedia.ffmpeg.RecordTest.NOON;
import static io.camelmedia.ffmpeg.RecordTest.range;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.Frame;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.api.Playback;
import io.camelmedia.frames.FrameReader;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.MediaSegment;
import io.lindstrom.m3u8.model.PlaylistType;
import io.lindstrom.m3u8.parser.MediaPlaylistParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class PlaybackTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private String folder() {
        return "directory=" + rig.file("recordings");
    }

    private void record(double seconds, String size, String coding, Instant start, String format) {
        rig.run(
                RecordTest.numbered(rig.file("input.mp4"), seconds, size, coding),
                "ffmpeg:record?fileDuration=1200ms&name=live/a&format=" + format + "&start=" + start + "&" + folder());
    }

    private String playback(long from, long until) {
        return "ffmpeg:playback?name=live/a&start=" + NOON.plusMillis(from) + "&end=" + NOON.plusMillis(until) + "&"
                + folder();
    }

    private Path export(String playback) {
        rig.run(null, playback, "ffmpeg:write?url=" + rig.file("clip.mp4"));
        Ffmpeg.assertDecodesCleanly(rig.file("clip.mp4"));
        return rig.file("clip.mp4");
    }

    @ParameterizedTest
    @CsvSource({"mp4,0", "ts,0", "flv,0", "mp4,2"})
    void aRangeHasExactlyItsFramesFromTheKeyframeBeforeIt(String format, int bFrames) {
        record(8, "96x32", "-bf " + bFrames, NOON, format);

        Path clip = export(playback(1700, 6000));

        assertThat(Ffmpeg.frameNumbers(clip)).isEqualTo(range(40, 150));
        assertThat(Ffmpeg.frameTimes(clip, "v:0"))
                .isEqualTo(
                        range(0, 110).stream().map(frame -> frame * 40 / 1000.0).toList());
        assertThat(Ffmpeg.audioSeconds(clip, "a:0")).isCloseTo(4.4, within(0.05));
        // Frames before the end may need one or two that are shown after it.
        assertThat(Ffmpeg.frameNumbers(export(playback(2400, 2990))))
                .startsWith(range(60, 75).toArray(Integer[]::new))
                .hasSizeLessThanOrEqualTo(15 + bFrames);
    }

    @Test
    void gapsAreClosedAndAChangeOfFormatIsEncoded() {
        record(2, "96x32", "", NOON, "mp4");
        record(2, "96x32", "", NOON.plusSeconds(60), "mp4");
        record(2, "192x64", "-c:v libx265 -x265-params log-level=none -an", NOON.plusSeconds(120), "ts");

        assertThat(Ffmpeg.frameNumbers(export(playback(1600, 60_400))))
                .containsExactly(40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        assertThat(Ffmpeg.frameTimes(rig.file("clip.mp4"), "v:0")).endsWith(0.76);

        Published mixed = new Published(
                rig.out(),
                rig.run(
                                null,
                                "ffmpeg:playback?namePattern=RAW(^vod/(.+)$)&nameReplacement=live/$1&name=vod/a&start="
                                        + (NOON.getEpochSecond() + 60) + "&" + folder(),
                                "ffmpeg:package?" + rig.sink())
                        .getBody(PackageResult.class));
        assertThat(mixed.sizes()).containsExactly("192x64");
        assertThat(Ffmpeg.frameNumbers(mixed.master()))
                .isEqualTo(Stream.concat(range(0, 50).stream(), range(0, 50).stream())
                        .toList());
        assertThat(Ffmpeg.audioSeconds(mixed.master(), "a:0")).isCloseTo(4, within(0.1));
    }

    @Test
    void aChangeOfFormatWithNoGapIsPlayedInRealTimeAsOneFormat() {
        record(3.6, "96x32", "", NOON, "mp4");
        record(1.2, "192x64", "-ar 22050", NOON.plusMillis(3600), "mp4");

        Path clip = export(playback(0, 4400) + "&realtime=true");

        assertThat(Ffmpeg.stream(clip, "v:0").path("width").asInt()).isEqualTo(192);
        assertThat(Ffmpeg.frameNumbers(clip))
                .isEqualTo(Stream.concat(range(0, 90).stream(), range(0, 20).stream())
                        .toList());
    }

    @Test
    void aRangesPlaylistHasADatedDiscontinuityAfterEachGap() throws IOException {
        record(2, "96x32", "", NOON, "mp4");
        record(2, "96x32", "", NOON.plusSeconds(60), "mp4");

        ByteBuffer body = rig.call(
                        rig.route("ffmpeg:serve?" + folder()),
                        null,
                        Map.of(
                                Exchange.HTTP_PATH,
                                "live/a.m3u8",
                                Exchange.HTTP_QUERY,
                                "token=t&start=" + NOON.plusMillis(500)))
                .getBody(ByteBuffer.class);
        MediaPlaylist playlist =
                new MediaPlaylistParser().readPlaylist(UTF_8.decode(body).toString());

        assertThat(playlist.playlistType()).contains(PlaylistType.VOD);
        assertThat(playlist.ongoing()).isFalse();
        assertThat(playlist.mediaSegments())
                .allSatisfy(segment -> assertThat(segment.uri()).startsWith("./a/segment.ts?token=t&file="))
                .extracting(
                        MediaSegment::duration,
                        MediaSegment::discontinuity,
                        segment -> segment.programDateTime()
                                .map(OffsetDateTime::toInstant)
                                .orElse(null))
                .containsExactly(
                        tuple(0.8, false, NOON.plusMillis(400)),
                        tuple(0.8, false, null),
                        tuple(1.2, true, NOON.plusSeconds(60)),
                        tuple(0.8, false, null));
    }

    @Test
    void whatCannotBePlayedSaysWhy() {
        record(1, "96x32", "", NOON, "mp4");
        record(1, "96x32", "", NOON.plusSeconds(86_400), "mp4");
        String route = rig.route(
                "ffmpeg:playback?name=${header.name}&start=${header.start}&end=${header.end}&zone=Europe/Paris&"
                        + folder());
        BiConsumer<Map<String, Object>, String> refused = (headers, message) ->
                assertThatThrownBy(() -> rig.call(route, null, headers)).hasMessageContaining(message);

        refused.accept(
                Map.of("name", "live/a", "start", "2026-03-01T18:00", "end", "2026-03-01 19:00"),
                "from 2026-03-01T17:00:00Z to 2026-03-01T18:00:00Z; the recording before it ends at 2026-03-01T12:59:59Z, and the next begins at 2026-03-02T12:59:58Z");
        refused.accept(Map.of("name", "live/a", "start", "200", "end", "100"), "it must be after the start");
        refused.accept(Map.of("name", "live/a", "start", "yesterday"), "write a time such as");
        refused.accept(Map.of("name", "live/a", "start", "2026-10-25T02:30"), "show that time twice");
        refused.accept(Map.of("name", "live/a"), "needs a start");
        refused.accept(Map.of("name", "../live/a", "start", "1"), "inside the recordings");
        refused.accept(Map.of("name", "other", "start", "1"), "check the name");
    }

    private static int number(Frame frame) {
        return IntStream.range(0, 12)
                .map(bit -> frame.pixels().get(bit) < 0 ? 1 << bit : 0)
                .sum();
    }

    @Test
    void eachViewerSteersAPlaybackOfTheirOwn() throws Exception {
        record(60, "96x32", "-bf 2", NOON, "mp4");
        rig.routes(builder -> builder.from("direct:watch")
                .setBody(exchange -> FrameReader.builder()
                        .pixelFormat(PixelFormat.GREY)
                        .size(12, 1)
                        .ring(1000)
                        .open(exchange.getMessage().getBody(MediaStream.class))));
        String route = rig.route(playback(20_000, 60_000) + "&realtime=true&idleTimeout=1s", "direct:watch");
        Message opened = rig.call(route, null, Map.of());
        Message another = rig.call(route, null, Map.of());
        Playback playback = opened.getHeader(FfmpegConstants.PLAYBACK, Playback.class);
        Function<String, Playback.Status> steer = action -> rig.call(
                        rig.route("ffmpeg:playback?action=" + action),
                        null,
                        Map.of(FfmpegConstants.PLAYBACK_ID, opened.getHeader(FfmpegConstants.PLAYBACK_ID)))
                .getBody(Playback.Status.class);

        try (FrameReader viewer = opened.getBody(FrameReader.class);
                FrameReader other = another.getBody(FrameReader.class)) {
            assertThat(viewer.read(5)).map(PlaybackTest::number).isEqualTo(range(500, 505));
            steer.apply("seek&start=" + NOON.plusMillis(4100));
            assertThat(viewer.stream()
                            .map(PlaybackTest::number)
                            .filter(number -> number < 500)
                            .limit(5))
                    .isEqualTo(range(100, 105));
            assertThat(steer.apply("speed&speed=8").speed()).isEqualTo(8);
            List<Frame> fast = viewer.read(100);
            assertThat(fast).map(PlaybackTest::number).isEqualTo(range(105, 205));
            assertThat(fast.get(99).time().minus(fast.get(98).time())).isEqualTo(Duration.ofMillis(5));
            playback.speed(0.25);
            playback.pause();
            playback.resume();
            playback.seek(NOON.plusSeconds(50));
            List<Frame> slow = viewer.stream()
                    .filter(frame -> number(frame) >= 1250)
                    .limit(3)
                    .toList();
            assertThat(slow.get(2).time().minus(slow.get(1).time())).isEqualTo(Duration.ofMillis(160));
            assertThatThrownBy(() -> playback.speed(9)).hasMessageContaining("0.25 to 8");

            assertThat(steer.apply("pause").paused()).isTrue();
            assertThat(viewer.stream().count())
                    .as("what was on its way, until it is closed as idle")
                    .isLessThan(10);
            assertThatThrownBy(() -> steer.apply("resume")).hasMessageContaining("No playback with that id is open");
            assertThat(other.read(30)).map(PlaybackTest::number).isEqualTo(range(500, 530));
        }
    }
}
