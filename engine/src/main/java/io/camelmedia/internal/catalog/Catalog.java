package io.camelmedia.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A folder of recordings.
 *
 * <pre>
 * catalog.json
 * name/20260301/14/20260301T143000.000Z_60000_1a2b3c4d.mp4
 * name/events/, name/unsent/, name/busy
 * </pre>
 */
public record Catalog(Path root) {
    private static final int VERSION = 1;
    private static final String MARKER = "catalog.json";
    private static final int LONGEST_FOLDER = 255;

    private record Marker(int version) {}

    public Catalog {
        root = root.toAbsolutePath().normalize();
    }

    public boolean exists() {
        return Files.exists(root.resolve(MARKER));
    }

    /** Throws if a later release has changed the layout. A folder with no marker, such as an archive, is of the first. */
    private void check() {
        try {
            if (exists()
                    && Json.read(Files.readString(root.resolve(MARKER)), Marker.class)
                            .filter(marker -> marker.version > VERSION)
                            .isPresent()) {
                throw new MediaException(
                        "The recordings in " + root + " have a newer layout than this release knows; upgrade it");
            }
        } catch (IOException e) {
            throw new MediaException("The recordings in " + root + " cannot be read: " + Causes.describe(e), e);
        }
    }

    public void create() {
        if (!exists()) {
            CatalogFiles.write(root.resolve(MARKER), Json.write(new Marker(VERSION)) + "\n");
        }
    }

    /** Returns a stream, whether or not anything is recorded of it. Its name is one folder, with slashes escaped. */
    public Recording stream(String name) {
        check();
        String folder = folderOf(name);
        Names.fault(name)
                .or(() -> Optional.of("it is too long").filter(fault -> folder.length() > LONGEST_FOLDER))
                .ifPresent(fault -> {
                    throw Values.invalid("name", Values.printable(name), fault.replace("the sink", "the recordings"));
                });
        return new Recording(name, root.resolve(folder));
    }

    private static String folderOf(String name) {
        return Names.encode(name)
                .replace("/", "%2F")
                .replaceFirst("^\\.", "%2E")
                .replace(MARKER, "catalog%2Ejson");
    }

    public List<Recording> streams() {
        check();
        List<Recording> streams = new ArrayList<>();
        for (Path folder : CatalogFiles.list(root)) {
            String encoded = String.valueOf(folder.getFileName());
            if (encoded.matches("([\\w.-]|%\\p{XDigit}{2})+") && Files.isDirectory(folder)) {
                String name = URLDecoder.decode(encoded, UTF_8);
                if (folderOf(name).equals(encoded)) {
                    streams.add(new Recording(name, folder));
                }
            }
        }
        return streams;
    }
}
