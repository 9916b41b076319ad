package io.camelmedia.app.internal.control;

import io.camelmedia.internal.base.files.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How a server is to run.
 *
 * @param inputs the folder whose files a job may name
 * @param retention options of {@code ffmpeg:record}
 */
public record Settings(
        String host,
        int port,
        Path data,
        Path inputs,
        Path scenarios,
        long largestUpload,
        Map<String, Object> retention) {
    /** Makes the folders, and closes those with secrets to other users, whichever release made them. */
    void prepareFolders() throws IOException {
        // A folder that is there may be the operator's own, such as their home.
        if (!Files.exists(data)) {
            PrivateFiles.folder(data);
        }
        Files.createDirectories(inputs);
        for (Path folder : List.of(uploads(), keys())) {
            // A server starts on a full disk too, and each key is private by itself.
            if (Files.exists(folder) || data.toFile().getUsableSpace() > 0) {
                PrivateFiles.folder(folder);
            }
        }
        for (Path folder : List.of(checkpoints(), keys())) {
            if (Files.exists(folder)) {
                try (Stream<Path> stored = Files.walk(folder.toRealPath())) {
                    stored.filter(path -> !Files.isSymbolicLink(path)).forEach(PrivateFiles::restrict);
                }
            }
        }
    }

    Path uploads() {
        return data.resolve("uploads");
    }

    Path outputs() {
        return data.resolve("jobs");
    }

    Path checkpoints() {
        return data.resolve("checkpoints");
    }

    Path keys() {
        return data.resolve("keys");
    }

    Path recordings() {
        return data.resolve("recordings");
    }
}
