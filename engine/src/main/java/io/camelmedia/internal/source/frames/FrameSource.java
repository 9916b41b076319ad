package io.camelmedia.internal.source.frames;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Probe;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Uncompressed packets from Java code, as a finite input. The writer waits for the reader, and there can be only one of each. */
public final class FrameSource implements Source {
    private static final long MOST_BYTES = 32L << 20;

    private final Period format;
    private final long patienceNanos;
    private final String id = UUID.randomUUID().toString();
    private final Deque<Packet> queue = new ArrayDeque<>();
    private final Probe probe;
    private long bytes;
    private boolean opened;
    private boolean ended;
    private boolean broken;

    /** Takes over the description of the tracks. The patience is how long the writer waits for a terminal to take a packet. */
    public FrameSource(Period format, Duration patience) {
        this.format = format;
        patienceNanos = patience.toNanos();
        probe = new Probe(new PacketReader.Container(format.format(), Time.NONE, false, false), format.streams());
    }

    /** Takes over a packet, and waits for room. */
    public synchronized void put(Packet packet) {
        queue.add(packet);
        bytes += packet.size();
        notifyAll();
        awaitTerminal(() -> bytes <= MOST_BYTES);
    }

    private void awaitTerminal(BooleanSupplier condition) {
        long deadline = System.nanoTime() + patienceNanos;
        try {
            while (!broken && !condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (broken || !condition.getAsBoolean()) {
            abort();
            throw new OutputException(
                    opened
                            ? "The frames are no longer read; their route has failed, stalled or stopped"
                            : "Nothing reads the frames; send stream() to a terminal from another thread, as asyncRequestBody does, and then write");
        }
    }

    /** Says that the stream is complete, and waits until a terminal has begun on it. */
    public synchronized void end() {
        ended = true;
        notifyAll();
        if (!broken) {
            awaitTerminal(() -> opened);
        }
    }

    public synchronized void abort() {
        broken = true;
        queue.forEach(Packet::close);
        queue.clear();
        format.close();
        notifyAll();
    }

    @Override
    public String label() {
        return "the written frames";
    }

    @Override
    public Probe probe(Limits limits, Job job) {
        return probe;
    }

    @Override
    public String fingerprint() {
        return id;
    }

    @Override
    public boolean uncompressed() {
        return true;
    }

    @Override
    public synchronized SourceReader open(Limits limits, Runnable checkpoint) {
        if (opened || broken) {
            throw new MediaException(
                    "Written frames can be read only once, from their start, by one terminal; write them to a file first, or make the writer live");
        }
        opened = true;
        notifyAll();
        return new Reader(format.from(0), checkpoint);
    }

    private synchronized @Nullable Packet take(Runnable checkpoint) {
        while (queue.isEmpty() && !ended && !broken) {
            checkpoint.run();
            try {
                wait(Job.POLL_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                abort();
            }
        }
        if (broken) {
            throw new JobCancelledException("The writer of the frames has given up");
        }
        Packet packet = queue.poll();
        bytes -= packet == null ? 0 : packet.size();
        notifyAll();
        return packet;
    }

    private final class Reader implements SourceReader {
        private final Period tracks;
        private final Runnable checkpoint;
        private boolean given;

        Reader(Period tracks, Runnable checkpoint) {
            this.tracks = tracks;
            this.checkpoint = checkpoint;
        }

        @Override
        public PacketReader.Container container() {
            return probe.container();
        }

        @Override
        public @Nullable Period nextPeriod() {
            Period next = given ? null : tracks;
            given = true;
            return next;
        }

        @Override
        public @Nullable Packet read() {
            return take(checkpoint);
        }

        @Override
        public void close() {
            tracks.close();
            abort();
        }
    }
}
