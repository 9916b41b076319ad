package io.camelmedia.frames;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.Frame;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FrameWriterTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private CompletableFuture<Object> send(FrameWriter writer, String... steps) {
        return rig.template().asyncRequestBody(rig.route(steps), writer.stream());
    }

    @Test
    void aReadersFramesBecomeAStreamWithItsSettings() {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 2);
        CompletableFuture<Object> result;
        try (FrameReader reader = FrameReader.open(clip);
                FrameWriter writer = FrameWriter.builder()
                        .like(reader)
                        .name("copy")
                        .sound(48_000, 1)
                        .open()) {
            result = send(writer, "ffmpeg:package?" + rig.sink());
            for (Frame frame : reader) {
                writer.write(frame);
                writer.writeSound(new float[1920]);
                frame.close();
            }
        }

        Published copy = new Published(rig.out(), (PackageResult) result.join());
        assertThat(copy.sizes()).containsExactly("320x180");
        assertThat(Ffmpeg.frameTimes(copy.playlist("video-180p"), "v:0")).hasSize(50);
        assertThat(Ffmpeg.audioSeconds(copy.master(), "a:0")).isCloseTo(2, within(0.06));
        assertThat(Ffmpeg.ssim(copy.master(), clip)).isGreaterThan(0.9);
    }

    @Test
    void framesOfAnySizeAreScaledAndKeepTheirColours() throws IOException {
        BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, 0xC82828);
        CompletableFuture<Object> result;
        try (FrameWriter writer =
                FrameWriter.builder().size(64, 36).frameRate(29.97).open()) {
            result = send(writer, "ffmpeg:transcode?crf=5", "ffmpeg:write?url=" + rig.file("drawn.mp4"));
            writer.write(image);
            writer.write(ByteBuffer.wrap(new byte[] {0x3C, (byte) 0xB4, 0x28}), PixelFormat.BGR, 1, 1);
            assertThatThrownBy(() -> writer.write(ByteBuffer.allocate(5), PixelFormat.RGB, 2, 2))
                    .hasMessageContaining("has 12 bytes, not 5");
        }
        result.join();

        Ffmpeg.make(rig.file("%d.png"), "-i", rig.file("drawn.mp4"));
        FrameReaderTest.assertColour(
                javax.imageio.ImageIO.read(rig.file("1.png").toFile()).getRGB(63, 35), 0xC82828);
        FrameReaderTest.assertColour(
                javax.imageio.ImageIO.read(rig.file("2.png").toFile()).getRGB(9, 9), 0x28B43C);
        assertThat(Ffmpeg.stream(rig.file("drawn.mp4"), "v:0")
                        .path("r_frame_rate")
                        .asText())
                .isEqualTo("30000/1001");
    }

    @Test
    void aLiveWriterKeepsToTheClockOrSaysHowLongToWait() {
        BufferedImage image = new BufferedImage(64, 36, BufferedImage.TYPE_INT_RGB);
        try (FrameWriter asking =
                FrameWriter.builder().live(true).blocking(false).frameRate(0.1).open()) {
            assertThat(asking.delay()).isZero();
            asking.write(image);
            asking.write(image);
            assertThat(asking.delay()).isBetween(Duration.ofSeconds(10), Duration.ofSeconds(20));
        }
        CompletableFuture<Object> result;
        try (FrameWriter writer =
                FrameWriter.builder().live(true).size(64, 36).frameRate(25).open()) {
            result = send(writer, "ffmpeg:package?segmentDuration=500ms&" + rig.sink());
            long began = System.nanoTime();
            int written = 0;
            for (; written < 750 && !Files.exists(rig.out().resolve("frames/master.m3u8")); written++) {
                writer.write(image);
            }
            assertThat(Duration.ofNanos(System.nanoTime() - began))
                    .isGreaterThanOrEqualTo(Duration.ofMillis(40L * (written - 1)));
        }
        result.join();

        assertThat(Playlist.of(rig.out().resolve("frames/master.m3u8"), "video-1")
                        .ended())
                .isTrue();
    }

    @Test
    void aWriterThatGivesUpLeavesNoOutputAndOneThatNobodyReadsSaysSo() {
        BufferedImage image = new BufferedImage(64, 36, BufferedImage.TYPE_INT_RGB);
        FrameWriter writer = FrameWriter.builder().open();
        CompletableFuture<Object> result = send(writer, "ffmpeg:write?url=" + rig.file("out/half.mp4"));
        IntStream.range(0, 30).forEach(i -> writer.write(image));
        writer.abort();
        assertThatThrownBy(result::join).hasRootCauseInstanceOf(JobCancelledException.class);
        Rig.awaitNothingLeft();
        assertThat(Rig.filesIn(rig.out())).isEmpty();

        FrameWriter lonely =
                FrameWriter.builder().patience(Duration.ofMillis(50)).open();
        lonely.write(image);
        assertThatThrownBy(lonely::close).hasMessageContaining("Nothing reads the frames");
    }
}
