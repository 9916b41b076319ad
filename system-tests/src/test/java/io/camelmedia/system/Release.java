package io.camelmedia.system;

import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** What {@link ReleaseRecorder} has kept of one release. */
record Release(Path folder) {
    static final String SURFACE = "surface.txt";

    /** Where every release is run to be recorded, since tasks and the names of checkpoints depend on the path. */
    static final Path RECORDED_IN = Path.of("/tmp/camel-media-release");

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of("src/test/resources/releases"))) {
            return folders.filter(Files::isDirectory).sorted().map(Release::new).toList();
        }
    }

    /** Copies one of its folders to where a test may change it. */
    Path copy(String part, Path to) throws IOException {
        return copyTree(folder.resolve(part), to);
    }

    static Path copyTree(Path from, Path to) throws IOException {
        for (String file : Rig.filesIn(from)) {
            Files.createDirectories(to.resolve(file).getParent());
            Files.copy(from.resolve(file), to.resolve(file));
        }
        return to;
    }

    /** Returns the name that releases give the checkpoint of an output in a folder. */
    static String checkpointOf(Path output) throws NoSuchAlgorithmException {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest((output + "/").getBytes(StandardCharsets.UTF_8));
        return HexFormat.of().formatHex(digest, 0, 16) + ".checkpoint";
    }

    @Override
    public String toString() {
        return "release " + folder.getFileName();
    }
}
