package io.camelmedia.internal.output.origin;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.output.sink.LiveEdge;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.OutputLocks;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The sink behind {@code ffmpeg:origin}: files in memory, and past a quarter of the heap in the temporary folder. A
 * request can wait here for a playlist or a part that is still to come, with no thread.
 */
public final class Origin implements Sink, FileStore, AutoCloseable {
    private static final long MOST_IN_MEMORY = Runtime.getRuntime().maxMemory() / 4;
    private static final int MOST_WAITING = 100_000;

    private final long capacity;
    private final Scheduler timer;
    private final String id = UUID.randomUUID().toString();
    private final Map<String, Stored> files = new ConcurrentHashMap<>();
    /** The parts that playlists promise, each with the playlist's edge. */
    private final Map<String, LiveEdge> hinted = new ConcurrentHashMap<>();

    private final Map<String, Set<Waiter>> waiting = new HashMap<>();
    /** The latest claim on each stream's name. */
    private final Map<String, Object> claims = new HashMap<>();
    /** The folders that are claimed now. */
    private final Set<String> active = new HashSet<>();

    private long size;
    private long inMemory;
    private int waiters;

    private record Stored(String job, Item item) {}

    private record Waiter(Predicate<Item> wanted, CompletableFuture<Boolean> done) {}

    public Origin(long capacity, Scheduler timer) {
        this.capacity = capacity;
        this.timer = timer;
    }

    @Override
    public void put(OutputFile file, Payload payload, Job job) {
        put(file, payload);
    }

    public void put(OutputFile file, Payload payload) {
        boolean memory = reserve(file, payload.size());
        Item item;
        try {
            item = new Item(
                    file.contentType(),
                    file.cacheControl(),
                    payload.size(),
                    memory ? offHeap(payload.bytes(), file) : null,
                    memory ? null : payload.copyToTemporaryFile(),
                    file.edge());
        } catch (RuntimeException e) {
            account(-payload.size(), memory);
            throw e;
        }
        LiveEdge edge = file.edge();
        if (edge != null && edge.hint() != null) {
            hinted.put(edge.hint(), edge);
        }
        Stored old = files.put(file.path(), new Stored(file.job(), item));
        release(old, edge == null ? null : edge.hint());
        met(file.path(), item).forEach(waiter -> waiter.done.complete(true));
    }

    /** A server can send such a buffer to any number of viewers without copying it. */
    private static ByteBuffer offHeap(ByteBuffer bytes, OutputFile file) {
        return file.cacheControl().equals(OutputFile.IMMUTABLE)
                ? ByteBuffer.allocateDirect(bytes.remaining()).put(bytes).flip()
                : bytes;
    }

    /** Returns whether the file goes in memory, as all do that are replaced while they are being served. */
    private synchronized boolean reserve(OutputFile file, int bytes) {
        if (size + bytes > capacity) {
            throw new OutputException(file.path()
                    + " does not fit in ffmpeg:origin; shorten the window, or raise camel.component.ffmpeg.originSize");
        }
        boolean memory =
                inMemory + bytes <= MOST_IN_MEMORY || !file.cacheControl().equals(OutputFile.IMMUTABLE);
        account(bytes, memory);
        return memory;
    }

    private synchronized void account(long bytes, boolean memory) {
        size += bytes;
        inMemory += memory ? bytes : 0;
    }

    private void release(@Nullable Stored old, @Nullable String stillHinted) {
        if (old != null) {
            account(-old.item.size(), old.item.bytes() != null);
            TempFiles.delete(old.item.file());
            LiveEdge edge = old.item.edge();
            if (edge != null && edge.hint() != null && !edge.hint().equals(stillHinted)) {
                hinted.remove(edge.hint());
            }
        }
    }

    private synchronized List<Waiter> met(String path, Item item) {
        return waiting.getOrDefault(path, Set.of()).stream()
                .filter(waiter -> waiter.wanted.test(item))
                .toList();
    }

    /** Returns the edge of the playlist that promises this part, if one does. */
    Optional<LiveEdge> promise(String path) {
        return Optional.ofNullable(hinted.get(path));
    }

    /** Completes once the path has a file that passes the test, or after the time. It completes on the thread that stores. */
    synchronized CompletableFuture<Boolean> await(String path, Predicate<Item> wanted, Duration longest) {
        if (waiters >= MOST_WAITING || find(path).filter(wanted).isPresent()) {
            return CompletableFuture.completedFuture(true);
        }
        Waiter waiter = new Waiter(wanted, new CompletableFuture<>());
        waiting.computeIfAbsent(path, absent -> new HashSet<>()).add(waiter);
        waiters++;
        return waiter.done
                .completeOnTimeout(false, longest.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((met, failure) -> leave(path, waiter));
    }

    private synchronized void leave(String path, Waiter waiter) {
        waiters--;
        waiting.computeIfPresent(path, (same, others) -> others.remove(waiter) && others.isEmpty() ? null : others);
    }

    /** Returns whether a stream is being published under the name that this path begins with. */
    synchronized boolean expects(String path) {
        return active.stream().anyMatch(folder -> path.startsWith(folder));
    }

    @Override
    public Optional<Item> find(String path) {
        return Optional.ofNullable(files.get(path)).map(Stored::item);
    }

    @Override
    public void delete(OutputFile file, Job job) {
        delete(file.path());
    }

    public void delete(String path) {
        release(files.remove(path), null);
    }

    @Override
    public Optional<ByteBuffer> read(OutputFile file, Job job) {
        return find(file.path()).map(Item::bytes).map(ByteBuffer::duplicate);
    }

    @Override
    public Kind kind() {
        return Kind.MEMORY;
    }

    @Override
    public String place() {
        return "ffmpeg:origin/";
    }

    @Override
    public synchronized Claim claim(String folder, String name) {
        Claim claim = OutputLocks.inThisJvm(id + folder, name);
        claims.put(name, claim);
        active.add(folder);
        return () -> {
            synchronized (this) {
                active.remove(folder);
            }
            claim.close();
            timer.schedule(AFTERLIFE, () -> forget(folder, name, claim));
        };
    }

    private synchronized void forget(String folder, String name, Claim claim) {
        if (claims.remove(name, claim) && files.containsKey(folder + OutputFile.LIVE_STATE)) {
            files.entrySet().stream()
                    .filter(entry -> entry.getValue().job.equals(name))
                    .map(Map.Entry::getKey)
                    .toList()
                    .forEach(this::delete);
        }
    }

    @Override
    public void close() {
        List.copyOf(files.keySet()).forEach(this::delete);
    }
}
