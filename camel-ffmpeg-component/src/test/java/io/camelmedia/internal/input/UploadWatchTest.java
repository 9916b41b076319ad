package io.camelmedia.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UploadWatchTest {
    private static final long START = 1_700_000_000_000L;

    @TempDir
    Path inbox;

    private long now = START;
    private final UploadWatch watch = new UploadWatch(Duration.ofSeconds(10), () -> now);

    private Path write(String name, int size, long secondsAfterStart) throws IOException {
        return Files.setLastModifiedTime(
                Files.write(inbox.resolve(name), new byte[size]),
                FileTime.fromMillis(START + 1000 * secondsAfterStart));
    }

    private boolean finishedAt(long seconds, Path file) {
        now = START + 1000 * seconds;
        return watch.finished(file);
    }

    @Test
    void anUploadThatPausesIsTakenOnlyOnceItHasBeenQuietForTheWholeTime() throws IOException {
        Path file = write("clip.ts", 10, 0);
        assertThat(finishedAt(0, file) || finishedAt(9, file)).isFalse();

        write("clip.ts", 20, 9);

        assertThat(finishedAt(10, file) || finishedAt(19, file)).isFalse();
        assertThat(finishedAt(20, file)).isTrue();
    }

    @Test
    void anOldFileIsTakenAfterOneSecond() throws IOException {
        Path file = write("clip.mp4", 10, -60);

        assertThat(finishedAt(0, file)).isFalse();
        assertThat(finishedAt(1, file)).isTrue();
    }

    @Test
    void anOldTimeCountsForNothingOnAFileThatGrows() throws IOException {
        assertThat(finishedAt(0, write("clip.mp4", 10, -60))).isFalse();
        Path file = write("clip.mp4", 20, -60);

        assertThat(finishedAt(1, file) || finishedAt(10, file)).isFalse();
        assertThat(finishedAt(11, file)).isTrue();
    }

    @Test
    void aFileFromAClockThatIsAheadIsTakenToo() throws IOException {
        Path file = write("clip.mp4", 10, 3600);

        assertThat(finishedAt(0, file)).isFalse();
        assertThat(finishedAt(10, file)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"clip.mp4.part", "clip.MP4.PART", "clip.mp4.crdownload", "clip.filepart", "clip.tmp"})
    void aTemporaryNameIsNeverTaken(String name) throws IOException {
        Path file = write(name, 10, -60);

        assertThat(finishedAt(0, file) || finishedAt(3600, file)).isFalse();
    }

    @Test
    void norIsTheEmptyFileThatABrowserKeepsBesideItsPart() throws IOException {
        Path file = write("clip.mp4", 0, -60);
        Path part = write("clip.mp4.part", 10, -60);
        assertThat(finishedAt(0, file) || finishedAt(3600, file)).isFalse();

        Files.delete(part);

        assertThat(finishedAt(3601, file)).isTrue();
    }

    @Test
    void norAFileThatIsOpenForWritingHoweverLongItsPause() throws IOException {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "this system has no /proc");
        Path file = inbox.resolve("clip.ts");
        try (OutputStream upload = Files.newOutputStream(file)) {
            upload.write(1);
            assertThat(finishedAt(0, file) || finishedAt(3600, file)).isFalse();
        }

        await().until(() -> finishedAt(3601, file));
    }

    @Test
    void aFileOnAServerIsJudgedByItsSize() {
        assertThat(watch.finished("in/clip.mp4", 10)).isFalse();
        now += 9000;
        assertThat(watch.finished("in/clip.mp4", 20)).isFalse();
        now += 9000;
        assertThat(watch.finished("in/clip.mp4", 20)).isFalse();
        now += 1000;
        assertThat(watch.finished("in/clip.mp4", 20)).isTrue();
    }
}
