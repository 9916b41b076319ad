package io.camelmedia.internal.fleet;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.process.JobPortion;
import io.camelmedia.internal.process.JobPortion.Chunk;
import io.camelmedia.internal.process.JobPortion.UnchunkedTracks;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The message that asks a worker for one part. The names in it, and in the records that it holds, are a stored format.
 *
 * @param run tells this run of a job from any other; the result repeats it, and the number
 * @param chunk what to make, unless that is {@code uncut} or, with neither, everything
 */
public record Task(
        int version,
        String run,
        int number,
        String name,
        Source input,
        @Nullable TranscodeSpec transcode,
        Packaging packaging,
        PackagePart part,
        @Nullable Chunk chunk,
        @Nullable UnchunkedTracks uncut) {
    static final int VERSION = 1;

    public Task {
        Stream.of(run, name, input, packaging, part).forEach(Objects::requireNonNull);
    }

    /** Where the input is, its size, and the tracks to read. */
    public record Source(String url, long bytes, List<Track> tracks) {}

    /** A stream of the input. For video it has what the first packets showed, so that no worker reads those again. */
    public record Track(int index, long start, @Nullable Rational frameRate) {}

    /**
     * What a worker needs of a {@link PackageSpec}.
     *
     * @param keyCheck with cenc, shows whether a worker has the right key without telling it
     */
    public record Packaging(
            boolean hls,
            boolean dash,
            SegmentFormat segmentFormat,
            long segmentDuration,
            boolean flat,
            boolean iFramePlaylists,
            @Nullable String keyId,
            @Nullable String keyCheck) {
        static Packaging of(PackageSpec spec) {
            Encryption.Cenc cenc = spec.encryption() instanceof Encryption.Cenc given ? given : null;
            return new Packaging(
                    spec.hls(),
                    spec.dash(),
                    spec.segmentFormat(),
                    spec.segmentDuration(),
                    spec.flat(),
                    spec.iFramePlaylists(),
                    cenc == null ? null : cenc.keyId(),
                    cenc == null ? null : check(cenc.key(), cenc.keyId()));
        }

        private static String check(String key, String keyId) {
            return Digests.of(keyId + key).substring(0, 8);
        }

        PackageSpec toSpec(@Nullable String key) {
            Encryption encryption = new Encryption.None();
            if (keyId != null) {
                if (key == null || !check(key, keyId).equals(keyCheck)) {
                    throw new MediaException(
                            "The job is encrypted, and this worker lacks its key; give ffmpeg:work the key that ffmpeg:distribute has");
                }
                encryption = new Encryption.Cenc(key, keyId, null);
            }
            return new PackageSpec(hls, dash, segmentFormat, segmentDuration, null, flat, iFramePlaylists, encryption);
        }
    }

    /** Reads a message, or throws an {@link IllegalArgumentException} if it is no task. */
    public static Task parse(String json) {
        return Json.read(json, Task.class)
                .filter(task -> task.version == VERSION && task.staysInItsFolder())
                .orElseThrow(() -> new IllegalArgumentException("The message is no task of version " + VERSION
                        + "; ffmpeg:work takes only what ffmpeg:distribute sends, from no later a release"));
    }

    private boolean staysInItsFolder() {
        TrackLayout layout = part.layout();
        return Names.fault(name).isEmpty()
                && String.valueOf(part.edition()).matches("\\p{XDigit}{8}")
                && (layout == null
                        || (layout.tracks() != null
                                && layout.tracks().stream()
                                        .allMatch(track ->
                                                String.valueOf(track.id()).matches("[\\w-]{1,99}"))));
    }

    JobPortion portion() {
        return chunk != null ? chunk : uncut != null ? uncut : JobPortion.ALL;
    }

    /** Returns the file in which a worker says what it has made. */
    OutputFile receipt() {
        return new OutputFile(
                name, part.receipt(packaging.flat, name, number), "application/json", OutputFile.UNCACHED);
    }
}
