package io.camelmedia.internal.stream.relay;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Ffmpeg;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TransportFeedTest {
    @TempDir
    Path folder;

    private static ByteArrayOutputStream join(TransportFeed feed) {
        ByteArrayOutputStream heard = new ByteArrayOutputStream();
        feed.join(
                (packets, offset, length) -> {
                    assertThat(length % 188 == 0 && length <= TransportFeed.MESSAGE)
                            .isTrue();
                    heard.write(packets, offset, length);
                    return true;
                },
                () -> {});
        return heard;
    }

    @Property(seed = "1", tries = 200)
    void anyPacketsInAnyChunksReachEarlyReadersUnchanged(
            @ForAll Random random, @ForAll @IntRange(max = 199) int joinAt) {
        byte[] stream = new byte[200 * 188];
        random.nextBytes(stream);
        for (int at = 0; at < stream.length; at += 188) {
            // Most claim to be tables, so that the parser meets every kind of nonsense.
            ByteBuffer.wrap(stream, at, 3).put((byte) 0x47).putShort((short)
                    (random.nextInt(2) << 14 | random.nextInt(2)));
            if (random.nextBoolean()) {
                ByteBuffer.wrap(stream, at + 3, 5).put(new byte[] {
                    0x10, 0, (byte) (2 * stream[at + 2]), 0, (byte) random.nextInt(40)
                });
                ByteBuffer.wrap(stream, at + 15, 2).putShort((short) 1);
            }
        }
        TransportFeed feed = new TransportFeed();
        feed.keepWhile(() -> true);
        ByteArrayOutputStream first = join(feed);
        ByteArrayOutputStream second = null;
        for (int at = 0, count; at < stream.length; at += count) {
            count = Math.min(1 + random.nextInt(3000), stream.length - at);
            second = second == null && at + count > joinAt * 188 ? join(feed) : second;
            feed.write(stream, at, count);
        }
        feed.flush();

        assertThat(List.of(first, second)).allMatch(heard -> Arrays.equals(heard.toByteArray(), stream));
    }

    @ParameterizedTest
    @CsvSource({"libx264, true", "libx264, false", "libx265, false", "mpeg2video, false"})
    void aLateReaderGetsTheTablesAndThenTheNextKeyframe(String encoder, boolean flagged) throws IOException {
        Path clip = Ffmpeg.make(
                folder.resolve("clip.ts"),
                Ffmpeg.PATTERN,
                Ffmpeg.TONE,
                "-t 2 -pix_fmt yuv420p -c:v " + encoder,
                "-g 25 -keyint_min 25 -bf 0 -x265-params open-gop=0:log-level=none");
        byte[] stream = Files.readAllBytes(clip);
        for (int at = 0; at < stream.length && !flagged; at += 188) {
            stream[at + 5] &= (byte) ((stream[at + 3] & 0x20) != 0 && stream[at + 4] != 0 ? ~0x40 : ~0);
        }
        TransportFeed feed = new TransportFeed();
        feed.write(stream, 0, 5_000);

        ByteArrayOutputStream heard = join(feed);
        feed.write(stream, 5_000, stream.length - 5_000);

        Path late = Files.write(folder.resolve("late.ts"), heard.toByteArray());
        assertThat(heard.toByteArray()).startsWith(0x47, 0x40, 0);
        assertThat(Ffmpeg.probe(late, "-select_streams v -show_packets").path("packets"))
                .hasSize(25);
        assertThat(Ffmpeg.frameDigests(late, "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0").subList(25, 50));
    }
}
