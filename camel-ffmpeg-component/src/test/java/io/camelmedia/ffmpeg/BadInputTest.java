package io.camelmedia.ffmpeg;

import static io.camelmedia.testing.Ffmpeg.H264;
import static io.camelmedia.testing.Ffmpeg.PATTERN;
import static io.camelmedia.testing.Ffmpeg.TONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.InvalidMediaException.Reason;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaStream;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private void assertRefused(ThrowingCallable job, Reason reason, String... words) {
        assertThatThrownBy(job)
                .hasMessageContainingAll(words)
                .isInstanceOfSatisfying(
                        InvalidMediaException.class,
                        failure -> assertThat(failure.reason()).isEqualTo(reason));
        assertThat(Rig.filesIn(rig.out())).noneMatch(file -> file.endsWith("master.m3u8") || file.endsWith(".mpd"));
    }

    @Test
    void emptyFilesAndOtherDataAreRefused() throws IOException {
        Path photo = Ffmpeg.make(rig.file("photo.png"), PATTERN, "-frames:v 1");
        byte[] noise = new byte[200_000];
        new Random(1).nextBytes(noise);

        assertRefused(() -> rig.publish(Files.createFile(rig.file("empty.mp4"))), Reason.EMPTY, "empty.mp4", "0 bytes");
        assertRefused(
                () -> rig.publish(Files.writeString(rig.file("notes.txt"), "Some notes.\n".repeat(500))),
                Reason.NOT_MEDIA,
                "notes.txt",
                "not a video or audio file");
        assertRefused(() -> rig.publish(Files.write(rig.file("noise.mp4"), noise)), Reason.NOT_MEDIA, "noise.mp4");
        assertRefused(() -> rig.publish(photo), Reason.NOT_MEDIA, "photo.png");
        assertRefused(
                () -> rig.publish(Files.createDirectory(rig.file("folder"))), Reason.NOT_MEDIA, "folder is not a file");
        assertThatThrownBy(() -> rig.publish(rig.file("absent.mp4")))
                .isInstanceOf(MediaException.class)
                .hasMessageContaining("absent.mp4 does not exist");
    }

    @ParameterizedTest
    @CsvSource({
        "index-last.mp4, -c:a aac",
        "index-first.mp4, -movflags +faststart",
        "fragments.mp4, -g 25 -movflags frag_keyframe+empty_moov",
        "clip.mkv, -c:a aac",
        "clip.flv, -c:a aac",
        "clip.avi, -c:a pcm_s16le",
        "song.mp3, -vn",
        "song.flac, -vn",
        "song.wav, -vn"
    })
    void aFileThatIsCutShortIsRefused(String name, String encoding) throws IOException {
        byte[] whole = Files.readAllBytes(Ffmpeg.make(rig.file(name), PATTERN, TONE, "-t 4", H264, encoding));
        Path cut = Files.write(rig.file(name), Arrays.copyOf(whole, whole.length * 6 / 10));

        assertRefused(() -> rig.publish(cut), Reason.TRUNCATED, name, "cut short");
    }

    @Test
    void aFewDamagedTransportPacketsAreConcealedAndCounted() throws IOException {
        byte[] stream = Files.readAllBytes(Ffmpeg.clip(rig.file("feed.ts"), 6));
        ByteArrayOutputStream lossy = new ByteArrayOutputStream();
        for (int packet = 0; packet < stream.length / 188; packet++) {
            if (packet % 300 != 299) {
                lossy.write(stream, packet * 188, 188);
            }
        }
        Path damaged = Files.write(rig.file("feed.ts"), lossy.toByteArray());

        assertRefused(
                () -> rig.publish(damaged, "maxDamagedPercent=0", ""), Reason.DAMAGED, "feed.ts", "maxDamagedPercent");
        Published published = rig.publish(damaged);

        published.assertDecodesCleanly();
        assertThat(published.result().damagedPackets()).isBetween(1L, 12L);
        assertThat(published.result().durationSeconds()).isCloseTo(6, within(0.1));
        assertThat(rig.log()).anyMatch(line -> line.startsWith("WARN feed.ts: concealed"));
    }

    @Test
    void aFileOfMostlyDamageIsRefusedWithFewLogLines() throws IOException {
        byte[] bytes =
                Files.readAllBytes(Ffmpeg.make(rig.file("rotten.mp4"), PATTERN, "-t 6", H264, "-movflags +faststart"));
        Random random = new Random(2);
        IntStream.range(bytes.length / 5, bytes.length).forEach(i -> bytes[i] = (byte) random.nextInt());

        assertRefused(
                () -> rig.publish(Files.write(rig.file("rotten.mp4"), bytes), "size=90p&threads=1", ""),
                Reason.DAMAGED,
                "rotten.mp4",
                "are broken");
        assertThat(rig.log())
                .filteredOn(line -> line.startsWith("WARN rotten.mp4: "))
                .hasSizeBetween(1, 20);
    }

    @Test
    void anUploadIsNeverFollowedToOtherFilesOrUrls() throws IOException {
        Path secret = Ffmpeg.clip(rig.file("secret.ts"), 1);
        try (ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            String url = "http://127.0.0.1:" + server.getLocalPort() + "/secret.ts";
            String playlist = "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n%s\n#EXT-X-ENDLIST\n";
            String mpd =
                    "<MPD xmlns=\"urn:mpeg:dash:schema:mpd:2011\" profiles=\"urn:mpeg:dash:profile:isoff-on-demand:2011\" type=\"static\"><Period>"
                            + "<AdaptationSet mimeType=\"video/mp4\"><Representation id=\"1\"><BaseURL>%s</BaseURL></Representation></AdaptationSet></Period></MPD>";
            for (String script : List.of(
                    playlist.formatted(secret),
                    playlist.formatted(url),
                    mpd.formatted(url),
                    "ffconcat version 1.0\nfile secret.ts\n")) {
                for (String name : List.of("upload.mp4", "upload.m3u8")) {
                    Path upload = Files.writeString(rig.file(name), script);
                    assertRefused(() -> rig.publish(upload), Reason.NOT_MEDIA, name);
                }
            }
            server.setSoTimeout(1);
            assertThatThrownBy(server::accept).isInstanceOf(java.net.SocketTimeoutException.class);
        }
    }

    @Test
    void aTextBodyIsNeverOpenedAsALocation() {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 0.4);

        assertThatThrownBy(() -> rig.publish(clip.toString()))
                .isInstanceOf(MediaException.class)
                .hasMessageContaining("ffmpeg:source?url=");
        assertThat(rig.context().getTypeConverter().tryConvertTo(MediaStream.class, clip.toString()))
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "../escape",
                "a/../../escape",
                "/absolute",
                "..",
                ".",
                "",
                "a\\..\\b",
                "line\nbreak",
                "a//b",
                ".. /x"
            })
    void aNameCannotLeaveTheSink(String name) {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 0.4);
        String route = rig.route("ffmpeg:package?name=${header.wanted}&" + rig.sink());

        assertThatThrownBy(() -> rig.call(route, clip, Map.of("wanted", name)))
                .isInstanceOf(MediaException.class)
                .hasMessageContaining("cannot be the name");
        assertThat(Rig.filesIn(rig.file(""))).containsExactly("clip.mp4");
    }

    @Test
    void aPathFromAMessageStaysInItsFolder() throws IOException {
        Path outside = Ffmpeg.clip(rig.file("outside.mp4"), 0.4);
        Path media = Files.createDirectory(rig.file("media"));
        Files.copy(outside, media.resolve("inside.mp4"));
        Files.createSymbolicLink(media.resolve("link.mp4"), outside);
        String read = rig.route("ffmpeg:source?url=${body}&allowedFolder=" + media, "ffmpeg:probe");
        String write = rig.route("ffmpeg:write?url=" + media + "/${header.to}.mkv");

        assertThat(rig.call(read, "inside.mp4", Map.of()).getHeader(FfmpegConstants.WIDTH))
                .isEqualTo(320);
        for (String path : List.of("../outside.mp4", outside.toString(), "file:" + outside, "link.mp4")) {
            assertThatThrownBy(() -> rig.call(read, path, Map.of())).hasMessageContaining("the only folder");
        }
        assertThatThrownBy(() -> rig.call(write, outside, Map.of("to", "../escaped")))
                .hasMessageContaining("the only folder");
        assertThat(rig.file("escaped.mkv")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"huge.mp4", "huge.ts", "huge.flv"})
    void framesOverTheLimitAreRefused(String name) {
        Path huge = Ffmpeg.make(rig.file(name), "-f lavfi -i color=size=8208x16 -t 0.2", H264);

        assertRefused(() -> rig.publish(huge), Reason.LIMIT_EXCEEDED, name, "8192x8192", "maxSize");
        assertThat(rig.publish(huge, "maxSize=9000x9000", "").sizes()).containsExactly("8208x16");
    }

    @Test
    void aFrameThatGrowsPastTheLimitMidwayIsRefused() throws IOException {
        Path stream = Ffmpeg.clip(rig.file("grows.ts"), 12);
        Files.write(
                stream,
                Files.readAllBytes(Ffmpeg.make(rig.file("big.ts"), "-f lavfi -i color=size=1920x1080 -t 0.2", H264)),
                StandardOpenOption.APPEND);

        assertRefused(
                () -> rig.publish(stream, "maxSize=640x360&size=90p", ""),
                Reason.LIMIT_EXCEEDED,
                "grows.ts",
                "maxSize");
    }

    @ParameterizedTest
    @ValueSource(strings = {"many.mka", "many.mov"})
    void tooManyTracksAreRefused(String name) {
        Path many = Ffmpeg.make(rig.file(name), TONE, "-t 0.1", "-map 0 ".repeat(135) + "-c:a aac");

        assertRefused(() -> rig.publish(many), Reason.LIMIT_EXCEEDED, name, "128", "maxTracks");
        assertThat(rig.run(many, "ffmpeg:probe?maxTracks=140").getHeader(FfmpegConstants.AUDIO_TRACKS))
                .isEqualTo(135);
    }

    @Test
    void tracksThatAppearMidwayCountTowardsTheLimit() {
        Path many = Ffmpeg.make(rig.file("many.ts"), TONE, "-t 0.1", "-map 0 ".repeat(135) + "-c:a aac");

        assertRefused(() -> rig.publish(many, null, ""), Reason.LIMIT_EXCEEDED, "many.ts", "maxTracks");
    }

    @Test
    void theOtherLimitsHoldOnWhicheverStepStatesThem() throws IOException {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 3);

        assertRefused(
                () -> rig.publish(clip, "ladder=auto", "maxDuration=2s"),
                Reason.LIMIT_EXCEEDED,
                "clip.mp4",
                "maxDuration");
        assertRefused(
                () -> rig.publish(clip, "videoFilter=loop=-1:1&size=16p&maxDuration=10s", ""),
                Reason.LIMIT_EXCEEDED,
                "maxDuration");
        assertRefused(
                () -> rig.publish(Files.readAllBytes(clip), "maxSpoolSize=10KB", ""),
                Reason.LIMIT_EXCEEDED,
                "maxSpoolSize");
    }

    @Test
    void aCodecThatSegmentsCannotCarryAsksForATranscode() {
        Path clip = Ffmpeg.make(rig.file("old.avi"), PATTERN, "-t 0.4 -c:v mpeg4");

        assertRefused(
                () -> rig.publish(clip, null, ""),
                Reason.UNSUPPORTED,
                "v:0 of old.avi is mpeg4",
                "put ffmpeg:transcode before");
    }
}
