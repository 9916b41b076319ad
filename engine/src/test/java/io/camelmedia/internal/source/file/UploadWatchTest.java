package io.camelmedia.internal.source.file;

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
    @TempDir
    Path inbox;

    /** The file system's time of the first write. */
    private long start;

    private long now;
    private final UploadWatch watch = new UploadWatch(Duration.ofSeconds(10), () -> now);

    private Path write(String name, int size) throws IOException {
        Path file = Files.write(inbox.resolve(name), new byte[size]);
        start = start != 0 ? start : Files.getLastModifiedTime(file).toMillis();
        return file;
    }

    private boolean finishedAt(long seconds, Path file) {
        now = start + 1000 * seconds;
        return watch.finished(file);
    }

    @Test
    void anUploadThatPausesIsTakenOnlyOnceItHasBeenQuietForTheWholeTime() throws IOException {
        Path file = write("clip.ts", 10);
        assertThat(finishedAt(0, file) || finishedAt(9, file)).isFalse();

        write("clip.ts", 20);

        assertThat(finishedAt(10, file) || finishedAt(19, file)).isFalse();
        assertThat(finishedAt(20, file)).isTrue();
    }

    @Test
    void anOldFileIsTakenAfterOneSecond() throws IOException {
        Path file = write("clip.mp4", 10);

        assertThat(finishedAt(3600, file)).isFalse();
        assertThat(finishedAt(3601, file)).isTrue();
    }

    @Test
    void aCopyThatIsGivenItsSourcesTimeIsNotOld() throws IOException {
        Path file = Files.setLastModifiedTime(write("clip.mp4", 10), FileTime.fromMillis(1));

        assertThat(finishedAt(0, file) || finishedAt(5, file)).isFalse();
        assertThat(finishedAt(10, file)).isTrue();
    }

    @Test
    void aTimeFromAClockThatIsBehindCountsForNothingOnAFileThatGrows() throws IOException {
        assertThat(finishedAt(3600, write("clip.mp4", 10))).isFalse();
        Path file = write("clip.mp4", 20);

        assertThat(finishedAt(3601, file) || finishedAt(3610, file)).isFalse();
        assertThat(finishedAt(3611, file)).isTrue();
    }

    @Test
    void aFileFromAClockThatIsAheadIsTakenToo() throws IOException {
        Path file = write("clip.mp4", 10);

        assertThat(finishedAt(-3600, file)).isFalse();
        assertThat(finishedAt(-3590, file)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"clip.mp4.part", "clip.MP4.PART", "clip.mp4.crdownload", "clip.filepart", "clip.tmp"})
    void aTemporaryNameIsNeverTaken(String name) throws IOException {
        Path file = write(name, 10);

        assertThat(finishedAt(0, file) || finishedAt(3600, file)).isFalse();
    }

    @Test
    void norIsTheEmptyFileThatABrowserKeepsBesideItsPart() throws IOException {
        Path file = write("clip.mp4", 0);
        Path part = write("clip.mp4.part", 10);
        assertThat(finishedAt(0, file) || finishedAt(3600, file)).isFalse();

        Files.delete(part);

        assertThat(finishedAt(3601, file)).isTrue();
    }

    @Test
    void norAFileThatIsOpenForWritingHoweverLongItsPause() throws IOException {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "this system has no /proc");
        Path file = write("clip.ts", 0);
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
