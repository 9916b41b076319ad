package io.camelmedia.internal.output.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.output.presentation.LiveState;
import io.camelmedia.internal.output.presentation.LiveWindow;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Sink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a live stream's {@link LiveState} beside its manifests, and in a local folder too where the sink may not give it back. */
final class LiveCheckpoint {
    private static final Logger LOG = LoggerFactory.getLogger(LiveCheckpoint.class);

    private final Sink sink;
    private final Publisher publisher;
    private final OutputFile file;
    private final Job job;
    private @Nullable Path local;

    LiveCheckpoint(Sink sink, Publisher publisher, Path stateFolder, Job job) {
        this.sink = sink;
        this.publisher = publisher;
        this.job = job;
        file = publisher.file(OutputFile.LIVE_STATE, Metadata.CONTENT_TYPE, OutputFile.UNCACHED);
        local = sink.kind().durable()
                ? null
                : stateFolder.resolve(UUID.nameUUIDFromBytes((sink.place() + file.path()).getBytes(UTF_8)) + ".json");
    }

    void restore(LiveWindow window, long now) {
        Optional<LiveState> stored = sink.read(file, job).flatMap(this::parse);
        Optional<LiveState> kept = readLocal()
                .filter(state ->
                        stored.isEmpty() || state.updated() > stored.get().updated());
        kept.or(() -> stored)
                .ifPresent(state -> window.resume(state, stored.isPresent() || sink.kind() != Sink.Kind.MEMORY, now));
    }

    private Optional<LiveState> parse(ByteBuffer stored) {
        Optional<LiveState> state = LiveState.parse(stored);
        if (state.isEmpty()) {
            LOG.warn(
                    "{}: {} is damaged or of a later version, so the stream starts a new playlist",
                    job.label(),
                    file.path());
        }
        return state;
    }

    private Optional<LiveState> readLocal() {
        try {
            return local == null || !Files.exists(local)
                    ? Optional.empty()
                    : parse(ByteBuffer.wrap(Files.readAllBytes(local)));
        } catch (IOException e) {
            giveUpLocal(e);
            return Optional.empty();
        }
    }

    void save(LiveState state) {
        byte[] bytes = state.render();
        if (sink.kind() != Sink.Kind.ROUTE) {
            publisher.storeNext(file, bytes);
        }
        Path target = local;
        if (target != null) {
            try {
                Path partial = Files.createDirectories(Objects.requireNonNull(target.getParent()))
                        .resolve(target.getFileName() + ".part");
                Files.deleteIfExists(partial);
                Files.move(
                        Files.write(partial, bytes, StandardOpenOption.CREATE_NEW),
                        target,
                        StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                giveUpLocal(e);
            }
        }
    }

    private void giveUpLocal(IOException cause) {
        LOG.warn(
                "{}: after a restart its playlists will start anew, because stateFolder cannot be used: {}",
                job.label(),
                Causes.describe(cause));
        local = null;
    }
}
