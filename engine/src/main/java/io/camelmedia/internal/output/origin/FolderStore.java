package io.camelmedia.internal.output.origin;

import io.camelmedia.internal.output.sink.OutputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** A folder that a {@code file:} sink fills. Only the kinds of file that the packager publishes are served, and no link leads out of it. */
public record FolderStore(Path root) implements FileStore {
    private static final Map<String, String> TYPES = Map.of(
            "m3u8",
            "application/vnd.apple.mpegurl",
            "mpd",
            "application/dash+xml",
            "json",
            "application/json",
            "jpg",
            "image/jpeg",
            "mp4",
            "video/mp4",
            "m4s",
            "video/mp4",
            "ts",
            "video/mp2t",
            "vtt",
            "text/vtt; charset=utf-8");
    private static final Pattern SEGMENT = Pattern.compile("(.*/)?\\p{XDigit}{8}/[^/]+/[^/]+\\.(mp4|m4s|ts|vtt)");

    @Override
    public Optional<Item> find(String path) {
        String type = TYPES.get(path.substring(path.lastIndexOf('.') + 1));
        try {
            Path file = root.resolve(path).toRealPath();
            if (type == null || !file.startsWith(root.toRealPath()) || !Files.isRegularFile(file)) {
                return Optional.empty();
            }
            // A folder does not say which of its manifests are live.
            return Optional.of(new Item(
                    type,
                    SEGMENT.matcher(path).matches() ? OutputFile.IMMUTABLE : OutputFile.UNCACHED,
                    Files.size(file),
                    null,
                    file,
                    null));
        } catch (IOException | InvalidPathException e) {
            return Optional.empty();
        }
    }
}
