package io.camelmedia.internal.base.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Background;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.camel.util.FileUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TempFolderTest {
    @TempDir
    Path folder;

    /** Another process, which keeps a file until it is killed. */
    public static void main(String[] arguments) throws IOException {
        Files.createFile(TempFolder.subfolder().resolve("nested.theirs"));
        System.out.println("made " + TempFolder.file(".theirs"));
        System.in.read();
    }

    @Test
    void theFilesOfAnotherProcessAreRemovedOnceItIsKilled() throws IOException {
        Path ours;
        try (Background other = new Background(new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                TempFolderTest.class.getName()))) {
            Live.until(() -> assertThat(other.output()).contains("made "));
            ours = new TempFolder(folder).newFile(".ours");
            assertThat(Rig.filesIn(folder)).anyMatch(name -> name.endsWith(".theirs"));
        }

        new TempFolder(folder).newFile(".ours");

        assertThat(Rig.filesIn(folder)).noneMatch(name -> name.endsWith(".theirs"));
        assertThat(folder.toFile().list()).hasSize(2);
        assertThat(ours).exists();
    }

    @Test
    void aLinkToAnotherFolderIsNotFollowed() throws IOException {
        Path precious = Files.createDirectory(folder.resolve("precious"));
        Files.createFile(precious.resolve("lock"));
        Files.createFile(precious.resolve("film.mp4"));
        Files.createSymbolicLink(folder.resolve("camel-media-scratch-1"), precious);

        new TempFolder(folder).newFile(".ours");

        assertThat(Rig.filesIn(precious)).containsExactly("film.mp4", "lock");
    }

    @Test
    void aFolderThatWasCleanedAwayIsReplaced() throws IOException {
        TempFolder scratch = new TempFolder(folder);
        FileUtil.removeDir(scratch.newFile(".ours").getParent().toFile());

        assertThat(scratch.newFile(".ours")).exists();
    }
}
