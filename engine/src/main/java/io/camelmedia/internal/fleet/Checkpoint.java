package io.camelmedia.internal.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.output.packaging.TrackLayout;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A file that lists the segments which the sink has acknowledged. Each line is a checksum and JSON: first the head, then
 * one for each segment. Reading ends at the first line that is torn.
 */
final class Checkpoint implements AutoCloseable {
    static final int VERSION = 1;
    private static final Logger LOG = LoggerFactory.getLogger(Checkpoint.class);

    private final Path file;
    private final Map<String, List<StoredSegment>> stored = new HashMap<>();
    private @Nullable Head head;
    private @Nullable Writer journal;

    /**
     * The job that the segments belong to.
     *
     * @param identity a digest of the input and the options
     * @param seed what the job's AES-128 keys are made from, if it has any
     */
    record Head(
            int version,
            String identity,
            String edition,
            @Nullable String seed,
            @JsonProperty("outline") TrackLayout layout) {}

    /** Reads the file for an output's place, if it is of the job with this identity. */
    Checkpoint(Path folder, String place, String identity) {
        file = folder.resolve(Digests.of(place).substring(0, 32) + ".checkpoint");
        try {
            Files.createDirectories(folder);
            if (Files.exists(file)) {
                try (BufferedReader lines = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
                    read(lines, identity);
                }
            }
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    private void read(BufferedReader lines, String identity) throws IOException {
        head = parse(lines.readLine(), Head.class)
                .filter(found -> found.version == VERSION && found.identity.equals(identity))
                .orElse(null);
        Map<String, Map<Integer, StoredSegment>> numbered = new HashMap<>();
        while (head != null) {
            StoredSegment next = parse(lines.readLine(), StoredSegment.class).orElse(null);
            if (next == null) {
                break;
            }
            numbered.computeIfAbsent(next.track(), track -> new HashMap<>()).put(next.number(), next);
        }
        // Uploads overtake each other, and a track can go on only from its first gap.
        numbered.forEach((track, segments) -> stored.put(
                track,
                IntStream.iterate(1, segments::containsKey, number -> number + 1)
                        .mapToObj(segments::get)
                        .toList()));
    }

    private static <T> Optional<T> parse(@Nullable String line, Class<T> type) {
        String json = line == null ? "" : line.substring(line.indexOf(' ') + 1);
        return line(json).equals(line + "\n") ? Json.read(json, type) : Optional.empty();
    }

    private static String line(String json) {
        CRC32C checksum = new CRC32C();
        checksum.update(json.getBytes(UTF_8));
        return Long.toHexString(checksum.getValue()) + " " + json + "\n";
    }

    /** Returns the head of the earlier run, unless nothing of that is left to use. */
    @Nullable
    Head head() {
        return stored.values().stream().allMatch(List::isEmpty) ? null : head;
    }

    /** Returns a track's segments from its first, with no gap. */
    List<StoredSegment> stored(String track) {
        return stored.getOrDefault(track, List.of());
    }

    /** Replaces the file with this head and the segments that are kept, and goes on writing to it. */
    synchronized void begin(Head next) {
        Path partial = file.resolveSibling(file.getFileName() + ".part");
        try {
            Files.deleteIfExists(partial);
            if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        partial, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            try (Writer kept = Files.newBufferedWriter(partial)) {
                kept.write(line(Json.write(next)));
                for (StoredSegment segment :
                        stored.values().stream().flatMap(List::stream).toList()) {
                    kept.write(line(Json.write(segment)));
                }
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
            journal = Files.newBufferedWriter(file, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    synchronized void add(StoredSegment segment) {
        try {
            if (journal != null) {
                journal.write(line(Json.write(segment)));
                journal.flush();
            }
        } catch (IOException e) {
            LOG.warn(
                    "The checkpoint {} cannot be written, and the job goes on without it: {}",
                    file,
                    Causes.describe(e));
            close();
        }
    }

    /** Forgets the earlier run, and this one. */
    synchronized void discard() {
        close();
        stored.clear();
        TempFiles.delete(file);
    }

    private OutputException unusable(IOException cause) {
        return new OutputException("The checkpoint " + file + " cannot be kept: " + Causes.describe(cause), cause);
    }

    @Override
    public synchronized void close() {
        try (Writer open = journal) {
            journal = null;
        } catch (IOException e) {
            LOG.debug("The checkpoint {} did not close cleanly: {}", file, Causes.describe(e));
        }
    }
}
