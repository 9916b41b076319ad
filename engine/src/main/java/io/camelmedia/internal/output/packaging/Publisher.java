package io.camelmedia.internal.output.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.output.dash.DashWriter;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.encryption.KeyRing;
import io.camelmedia.internal.output.hls.HlsWriter;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Parts;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.TrackSet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.presentation.Window;
import io.camelmedia.internal.output.sink.LiveEdge;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.output.sink.Uploader;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stores the files of one stream, be it a file or live: where its layout says, each with its type and how long it may be
 * cached. Nothing is stored before what it names, so the order is key, segments, playlists, MPD and, last, the master.
 * One thread at a time may call it.
 */
public final class Publisher implements AutoCloseable {
    /** How far a bit rate may rise over what a manifest says of it. */
    static final double BANDWIDTH_SLACK = 1.1;

    private static final String BINARY = "application/octet-stream";

    private final PackageSpec spec;
    private final Packager.Destination destination;
    private final Job job;
    private final Uploader uploader;
    private final BiFunction<Layout, Integer, String> keyPath;

    /** By track, the peak bit rate that the stored master states. */
    private final Map<String, Long> inMaster = new HashMap<>();

    private long masterPeriod;
    private int files;
    private long bytes;
    private Layout layout;
    private @Nullable KeyRing keys;

    /** A segment on its way, with the size that it is stored with. */
    record PendingSegment(long bytes, CompletionStage<?> stored) {}

    public Publisher(PackageSpec spec, Packager.Destination destination, Layout layout, Job job) {
        this(spec, destination, layout, Layout::key, job);
    }

    /** Takes what gives a key's path in the key sink from its number. */
    Publisher(
            PackageSpec spec,
            Packager.Destination destination,
            Layout layout,
            BiFunction<Layout, Integer, String> keyPath,
            Job job) {
        this.spec = spec;
        this.destination = destination;
        this.layout = layout;
        this.keyPath = keyPath;
        this.job = job;
        uploader = new Uploader(destination.sink(), job, destination.parallelUploads());
        keys = keys(null);
    }

    private @Nullable KeyRing keys(@Nullable String seed) {
        return spec.encryption() instanceof Encryption.Aes128 aes
                ? new KeyRing(aes, seed == null ? KeyRing.newSeed() : seed, this::storeKey)
                : null;
    }

    private void storeKey(int number, byte[] key) {
        OutputFile file = new OutputFile(destination.name(), keyPath.apply(layout, number), BINARY, OutputFile.SECRET);
        Objects.requireNonNull(destination.keySink()).put(file, Payload.inMemory(key), job);
    }

    /** Goes on in an earlier run's edition, before anything is sent. With that run's seed it makes that run's keys. */
    public void resume(String edition, @Nullable String seed) {
        layout = layout.in(edition);
        keys = keys(seed);
    }

    public Layout layout() {
        return layout;
    }

    /** Returns the secret that the AES-128 keys are made from, if there are any. */
    public @Nullable String keySeed() {
        return keys == null ? null : keys.seed();
    }

    /** Describes a file by its path from the stream's folder. */
    OutputFile file(String path, String contentType, String cacheControl) {
        return new OutputFile(destination.name(), layout.folder() + path, contentType, cacheControl);
    }

    /** Describes a rendition's file whose content never changes. */
    OutputFile immutable(String id, String file, String contentType) {
        return file(layout.inRendition(id, file), contentType, OutputFile.IMMUTABLE);
    }

    /** Describes an init segment, a segment or a part. */
    OutputFile media(String id, TrackType type, String file) {
        return immutable(id, file, spec.segmentFormat().contentType(type));
    }

    /** Sends a copy of the bytes. The result completes if the sink acknowledges them. */
    CompletionStage<?> send(OutputFile file, ByteBuffer content) {
        return upload(file, Payload.copyOf(Payload.Content.of(content)));
    }

    private CompletionStage<?> upload(OutputFile file, Payload payload) {
        count(1, payload.size());
        return uploader.send(file, payload);
    }

    /** Sends a payload, which the caller keeps open until {@link #await} has returned. */
    void send(OutputFile file, Payload payload) {
        upload(file, payload.borrow());
    }

    /** Sends a copy of a media segment, encrypted if there are keys. */
    PendingSegment sendSegment(OutputFile file, int number, ByteBuffer clear) {
        Payload.Content content = keys == null ? Payload.Content.of(clear) : keys.encrypt(number, clear);
        return new PendingSegment(content.size(), upload(file, Payload.copyOf(content)));
    }

    /** Sends a media segment that has waited in a payload. Such segments come in order, and never wait for memory. */
    void sendSegment(OutputFile file, int number, Payload clear) {
        upload(file, keys == null ? clear.borrow() : Payload.spooled(keys.encryptInTurn(number, clear.bytes())));
    }

    /** Returns once the sink has acknowledged all that was sent. */
    void await() {
        uploader.await();
    }

    /** Stores a file after all that was sent before it, and before anything else. */
    void storeNext(OutputFile file, byte[] content) {
        await();
        upload(file, Payload.inMemory(content));
        await();
    }

    /** Stores every manifest, and any metadata. The master is left as it is unless that would mislead a player. */
    void storeManifests(Presentation presentation, @Nullable Metadata metadata) {
        String caching = caching(presentation, OutputFile.REPLACEABLE);
        await();
        if (spec.hls()) {
            presentation.newest().tracks().all().forEach(track -> sendPlaylists(presentation, track));
        }
        if (metadata != null) {
            storeNext(
                    file(Layout.METADATA, Metadata.CONTENT_TYPE, caching),
                    metadata.render().getBytes(UTF_8));
        }
        if (spec.dash()) {
            sendText(file(Layout.MPD, DashWriter.CONTENT_TYPE, caching), DashWriter.mpd(presentation));
        }
        await();
        if (spec.hls() && outgrowsMaster(presentation)) {
            storeNext(
                    file(Layout.MASTER, HlsWriter.CONTENT_TYPE, caching),
                    HlsWriter.master(presentation).getBytes(UTF_8));
        }
    }

    /** Returns whether the master must be written, and if so notes what it will state. */
    private boolean outgrowsMaster(Presentation presentation) {
        if (masterPeriod != presentation.newest().index()) {
            masterPeriod = presentation.newest().index();
            inMaster.clear();
        }
        TrackSet tracks = presentation.tracks();
        boolean outgrown = tracks.all().stream()
                .anyMatch(
                        track -> tracks.peakBitRate(track) > BANDWIDTH_SLACK * inMaster.getOrDefault(track.id(), -1L));
        if (outgrown) {
            tracks.all().forEach(track -> inMaster.put(track.id(), tracks.peakBitRate(track)));
        }
        return outgrown;
    }

    private void sendPlaylists(Presentation presentation, TrackTimeline track) {
        sendPlaylist(presentation, track.id());
        if (!track.keyframes().isEmpty()) {
            sendText(playlist(presentation, track.id(), Layout.I_FRAMES), HlsWriter.iFrames(presentation, track.id()));
        }
    }

    /** Stores one track's media playlist, as each new part needs. */
    void storePlaylist(Presentation presentation, String id) {
        await();
        sendPlaylist(presentation, id);
        await();
    }

    private void sendPlaylist(Presentation presentation, String id) {
        OutputFile file = playlist(presentation, id, Layout.PLAYLIST);
        sendText(
                presentation.window().updates() == null ? file : file.at(edge(presentation, id)),
                HlsWriter.media(presentation, id));
    }

    private OutputFile playlist(Presentation presentation, String id, String file) {
        return file(layout.inRendition(id, file), HlsWriter.CONTENT_TYPE, caching(presentation, OutputFile.IMMUTABLE));
    }

    private LiveEdge edge(Presentation presentation, String id) {
        Parts parts = presentation.window().parts();
        boolean ended = presentation.window().ended();
        return new LiveEdge(
                presentation.nextNumber() - 1L,
                parts.of(presentation.nextNumber(), id).size(),
                parts.target() > 0 && !ended ? layout.folder() + layout.inRendition(id, parts.nextFile(id)) : null,
                presentation.targetDuration(id),
                ended);
    }

    /** A cache may keep a manifest that changes for half a segment at most. */
    private String caching(Presentation presentation, String ifWrittenOnce) {
        Window.Updates updates = presentation.window().updates();
        if (updates == null) {
            return ifWrittenOnce;
        }
        return updates.parts().target() == 0 && updates.interval() >= 2 * Time.SECOND
                ? OutputFile.LIVE
                : OutputFile.UNCACHED;
    }

    private void sendText(OutputFile file, String text) {
        upload(file, Payload.inMemory(text.getBytes(UTF_8)));
    }

    /** Deletes files, several at once, and returns why each of those that are left could not be deleted. */
    Map<String, String> delete(List<String> paths) {
        Map<String, String> failed = new ConcurrentHashMap<>();
        paths.forEach(path -> uploader.run(() -> delete(path, job).ifPresent(why -> failed.put(path, why))));
        await();
        return failed;
    }

    /** Returns why a file could not be deleted. With another job, any thread may call it after this is closed. */
    Optional<String> delete(String path, Job within) {
        Sink sink = path.endsWith(".key")
                ? Objects.requireNonNullElse(destination.keySink(), destination.sink())
                : destination.sink();
        try {
            sink.delete(file(path, BINARY, OutputFile.UNCACHED), within);
            return Optional.empty();
        } catch (OutputException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** Counts files as stored, such as those of another run. */
    public void count(int more, long size) {
        files += more;
        bytes += size;
    }

    public int files() {
        return files;
    }

    public long bytes() {
        return bytes;
    }

    /** Returns what was published, given its playing time in microseconds. */
    PackageResult result(long duration, List<Rendition> renditions, long damagedPackets) {
        return new PackageResult(
                destination.name(),
                spec.hls() ? layout.folder() + Layout.MASTER : null,
                spec.dash() ? layout.folder() + Layout.MPD : null,
                Time.seconds(duration),
                renditions,
                files,
                bytes,
                damagedPackets);
    }

    @Override
    public void close() {
        uploader.close();
    }
}
