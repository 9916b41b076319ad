package io.camelmedia.frames;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.Frame;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameReaderTest {
    @RegisterExtension
    final Rig rig = new Rig();

    /** Returns what FFmpeg's framecrc does for the same bytes. */
    static String digest(Frame frame) {
        try (frame) {
            java.util.zip.Adler32 adler = new java.util.zip.Adler32();
            adler.update(frame.pixels());
            return frame.time().toNanos() + " " + adler.getValue();
        }
    }

    /** Checks seeks by number and by time against a sequential read: to every frame of a short video, or else to a seeded choice. */
    static void assertSeeksExactly(Path file, int mostSeeks) {
        try (FrameReader reader =
                FrameReader.builder().pixelFormat(PixelFormat.NATIVE).open(file)) {
            List<String> all = reader.stream().map(FrameReaderTest::digest).toList();
            assertThat(reader.frameCount()).isEqualTo(all.size());
            List<Integer> order =
                    new ArrayList<>(IntStream.range(1, all.size() - 1).boxed().toList());
            Collections.shuffle(order, new Random(1));
            order.addAll(0, List.of(all.size() - 1, 0));
            for (int index : order.subList(0, Math.min(order.size(), mostSeeks))) {
                reader.seekToFrame(index);
                assertThat(digest(reader.read())).as("frame %d", index).isEqualTo(all.get(index));
            }
            for (int index : order.subList(2, 5)) {
                try (FrameReader fresh =
                        FrameReader.builder().pixelFormat(PixelFormat.NATIVE).open(file)) {
                    fresh.seek(
                            Duration.ofNanos(Long.parseLong(all.get(index - 1).split(" ")[0]) + 1000));
                    assertThat(digest(fresh.read()))
                            .as("the time of frame %d", index)
                            .isEqualTo(all.get(index));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "open.mp4 | -x264-params open-gop=1:keyint=11:bframes=3:b-adapt=0",
                "refresh.mkv | -x264-params intra-refresh=1:keyint=15",
                "vary.flv | -vf select='lt(mod(n,7),4)' -vsync vfr -g 10",
                "wraps.ts | -c:v mpeg2video -bf 2 -g 9 -output_ts_offset 95441",
                "program.mpg | -c:v mpeg2video -bf 2 -g 9",
                "untimed.avi | -g 10 -bf 2",
                "open.hevc.mp4 | -c:v libx265 -x265-params keyint=12:log-level=none"
            })
    void aSeekToAnyFrameGivesWhatReadingOnWould(String name, String coding) {
        Path file = Ffmpeg.make(rig.file(name), "-f lavfi -i testsrc2=size=160x90:rate=25 -t 3", Ffmpeg.H264, coding);

        assertSeeksExactly(file, Integer.MAX_VALUE);
        try (FrameReader reader = FrameReader.open(file)) {
            assertThat(reader.frameCount())
                    .isEqualTo(Ffmpeg.frameDigests(file, "v:0").size());
        }
    }

    @ParameterizedTest
    @CsvSource({"bt709,tv,64", "smpte170m,tv,50", "bt709,pc,50"})
    void framesAreUprightAndInTheirOwnColours(String matrix, String range, int width) throws IOException {
        Path flat = Ffmpeg.make(
                rig.file("flat.mp4"),
                "-f lavfi -i color=0xC82828:size=32x" + width
                        + ",drawbox=w=16:color=0x28B43C:t=fill,format=rgb24,scale=out_color_matrix=" + matrix
                        + ":out_range=" + range + ",format=yuv420p",
                "-t 0.2",
                Ffmpeg.H264,
                "-crf 1 -colorspace " + matrix + " -color_range " + range);
        Path turned = Ffmpeg.make(rig.file("turned.mp4"), "-i", flat, "-c copy -metadata:s:v rotate=270");
        BufferedImage judged = javax.imageio.ImageIO.read(
                Ffmpeg.make(rig.file("judged.png"), "-i", turned, "-frames:v 1").toFile());
        int top = (judged.getRGB(1, 2) >> 16 & 0xFF) > 128 ? 0xC82828 : 0x28B43C;

        try (FrameReader rgb = FrameReader.builder().open(Files.readAllBytes(turned));
                FrameReader bgr = FrameReader.builder()
                        .pixelFormat(PixelFormat.BGR)
                        .size(0, 16)
                        .open(turned);
                FrameReader grey =
                        FrameReader.builder().pixelFormat(PixelFormat.GREY).open(turned.toUri());
                FrameReader planes =
                        FrameReader.builder().pixelFormat(PixelFormat.NATIVE).open(turned)) {
            Frame frame = rgb.read();
            assertThat(List.of(frame.width(), frame.height())).containsExactly(width, 32);
            assertColour(frame.pixels().getInt(3 * (width - 1)) >>> 8, top);
            assertColour(frame.image().getRGB(0, 31), 0xC82828 + 0x28B43C - top);
            Frame small = bgr.read();
            assertThat(small.width()).isEqualTo(width / 2);
            assertColour(Integer.reverseBytes(small.pixels().getInt(0)), top);
            assertThat(grey.read().pixels().remaining()).isEqualTo(width * 32);
            Frame own = planes.read();
            assertThat(own.planes()).map(ByteBuffer::remaining).containsExactly(width * 32, width * 8, width * 8);
            assertColour(own.image().getRGB(1, 1), top);
        }
    }

    static void assertColour(int actual, int expected) {
        for (int shift : new int[] {0, 8, 16}) {
            assertThat(actual >> shift & 0xFF)
                    .as("%06x against %06x", actual, expected)
                    .isCloseTo(expected >> shift & 0xFF, within(6));
        }
    }

    @Test
    void itReadsCountsRangesGopsAndOtherRates() throws IOException {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 3);
        FolderServer server = rig.own(new FolderServer(rig.file("")));
        try (FrameReader reader =
                        FrameReader.builder().size(32, 32).threads(1).open(URI.create(server.url("clip.mp4")));
                FrameReader slow = FrameReader.builder().frameRate(2).open(clip);
                FrameReader fast = FrameReader.builder().frameRate(50).open(clip);
                FrameReader keys = FrameReader.builder().keyframesOnly(true).open(clip)) {
            assertThat(reader.info().durationSeconds()).isEqualTo(3);
            assertThat(millis(reader.read(2))).containsExactly(0L, 40L);
            assertThat(millis(reader.read(Duration.ofMillis(990), Duration.ofMillis(1080))))
                    .containsExactly(1000L, 1040L);
            reader.seekToKeyframe(Duration.ofMillis(1990));
            assertThat(millis(reader.readGop())).hasSize(25).startsWith(1000L);
            assertThat(reader.read(100)).hasSize(25);
            assertThat(reader.read()).isNull();
            assertThat(millis(slow.read(100))).containsExactly(0L, 500L, 1000L, 1500L, 2000L, 2500L);
            assertThat(millis(keys.read(100))).containsExactly(0L, 1000L, 2000L);
            fast.seekToFrame(75);
            List<Frame> doubled = fast.read(3);
            assertThat(millis(doubled)).containsExactly(1500L, 1520L, 1540L);
            assertThat(doubled.get(1).pixels())
                    .isEqualTo(doubled.get(2).pixels())
                    .isNotEqualTo(doubled.get(0).pixels());
            assertThatThrownBy(() -> reader.seek(Duration.ofSeconds(4)))
                    .hasMessage("4s is past the end of clip.mp4, which lasts 3s");
            assertThatThrownBy(() -> reader.seekToFrame(75)).hasMessageContaining("Frame 75 is past the end");
            assertThatThrownBy(() -> reader.select("a:1")).hasMessageContaining("has no audio track 1; it has a:0");
        }
    }

    private static List<Long> millis(List<Frame> frames) {
        return frames.stream().map(frame -> frame.time().toMillis()).toList();
    }

    @Test
    void audioComesAsFloats() {
        Path file = Ffmpeg.make(
                rig.file("two.mkv"),
                Ffmpeg.PATTERN,
                "-f lavfi -i aevalsrc=0.5|t/4:s=8000 -t 2",
                Ffmpeg.H264,
                "-c:a flac -sample_fmt s16");
        try (FrameReader reader = FrameReader.open(file)) {
            reader.select("a:0");
            assertThat(reader.stream().mapToInt(frame -> frame.samples().length).sum())
                    .isEqualTo(32_000);
            reader.seek(Duration.ofSeconds(1));
            Frame frame = reader.read();
            assertThat(frame.time().toMillis()).isBetween(1000L, 1150L);
            assertThat(frame.samples()[0]).isEqualTo(0.5f);
            assertThat(frame.samples()[1]).isCloseTo(frame.time().toMillis() / 4000f, within(0.001f));
            assertThatThrownBy(frame::pixels).hasMessageContaining("is sound");
        }
    }

    @Test
    void planarAudioIsInterleaved() {
        try (FrameReader reader = FrameReader.open(
                Ffmpeg.make(rig.file("left.m4a"), "-f lavfi -i aevalsrc=0.5*sin(3000*t)|0:s=48000 -t 1"))) {
            assertThat(reader.read(20).subList(5, 20)).allSatisfy(frame -> {
                float[] samples = frame.samples();
                assertThat(IntStream.range(0, 1024)
                                .mapToDouble(i -> samples[2 * i])
                                .max()
                                .orElseThrow())
                        .isCloseTo(0.5, within(0.05));
                assertThat(IntStream.range(0, 1024)
                                .mapToDouble(i -> samples[2 * i + 1])
                                .max()
                                .orElseThrow())
                        .isLessThan(0.05);
            });
        }
    }

    @Test
    void whatIsClosedThrowsAndWhatWasReadOutlivesItsReader() {
        FrameReader reader = FrameReader.open(Ffmpeg.clip(rig.file("clip.mp4"), 1));
        Frame kept = reader.read();
        ByteBuffer copy = ByteBuffer.allocate(kept.pixels().remaining())
                .put(kept.pixels())
                .flip();
        Frame closed = reader.read();
        ByteBuffer stale = closed.pixels();
        closed.close();
        closed.close();
        reader.read(5);
        reader.close();
        reader.close();

        assertThat(kept.pixels()).isEqualTo(copy);
        assertThat(stale.put(new byte[stale.remaining()]).hasRemaining()).isFalse();
        assertThatThrownBy(closed::image).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(reader::read).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aSlowReaderOfALiveStreamSeesThePresent() throws Exception {
        int port = Live.port();
        rig.own(Ffmpeg.start(
                "-re", Ffmpeg.PATTERN, Ffmpeg.H264, "-tune zerolatency -g 5 -f mpegts udp://127.0.0.1:" + port));
        CompletableFuture<?> waiting;
        try (FrameReader reader = FrameReader.builder().ring(3).open(URI.create("udp://127.0.0.1:" + port))) {
            Duration first = reader.read().time();
            long before = reader.dropped();
            Live.until(() -> assertThat(reader.dropped()).isGreaterThan(before + 25));
            reader.pause();
            List<Long> kept = millis(reader.read(3));
            assertThat(kept.get(0)).isGreaterThan(first.toMillis() + 1000).isEqualTo(kept.get(2) - 80);
            reader.resume();
            assertThat(reader.latest().time().toMillis()).isGreaterThan(kept.get(2));
            assertThatThrownBy(() -> reader.seek(Duration.ZERO)).hasMessageContaining("is live");
            reader.pause();
            waiting = CompletableFuture.runAsync(() -> reader.read(10));
        }
        assertThatThrownBy(waiting::join).hasCauseInstanceOf(IllegalStateException.class);
    }
}
