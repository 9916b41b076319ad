package io.camelmedia.internal.source.recording;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.Playback;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.stream.JoinedReader;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.internal.stream.clock.PlaybackClock;
import io.camelmedia.internal.stream.fanout.Connector;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One viewer's playback: a recording played as a live stream, on one unbroken clock whatever the viewer does. */
public final class RecordingPlayer implements Playback, Connector {
    private static final Logger LOG = LoggerFactory.getLogger(RecordingPlayer.class);

    private final String id = UUID.randomUUID().toString();
    private final UnaryOperator<Source> toOneFormat;
    private final Limits limits;
    private final long idleTimeout;
    private volatile RecordingSource source;
    private volatile long position;
    private volatile double speed = 1;
    private volatile boolean paused;
    private volatile boolean closed;
    private volatile boolean audioOnly;
    private volatile long commanded = System.nanoTime();

    /** Takes what converts a range of mixed formats. */
    public RecordingPlayer(RecordingSource source, UnaryOperator<Source> toOneFormat, Limits limits, long idleTimeout) {
        this.toOneFormat = toOneFormat;
        this.source = source;
        this.limits = limits;
        this.idleTimeout = idleTimeout;
        position = source.start();
    }

    @Override
    public Status status() {
        return new Status(id, source.recording().name(), Timestamps.text(position), speed, paused, closed);
    }

    private void command() {
        if (closed) {
            throw new IllegalStateException("The playback is closed; open another");
        }
        commanded = System.nanoTime();
    }

    @Override
    public void pause() {
        command();
        paused = true;
    }

    @Override
    public void resume() {
        command();
        paused = false;
    }

    @Override
    public void seek(Instant time) {
        command();
        RecordingSource next = new RecordingSource(
                source.recording(),
                new TimeRange(Timestamps.of(time), source.range().until()),
                limits);
        synchronized (this) {
            source = next;
            position = next.start();
        }
    }

    @Override
    public void speed(double factor) {
        command();
        if (!(factor >= 0.25 && factor <= 8) || (audioOnly && factor != 1)) {
            throw Values.invalid(
                    "speed", factor, audioOnly ? "a recording with no video plays only at 1" : "it must be 0.25 to 8");
        }
        speed = factor;
    }

    @Override
    public void close() {
        closed = true;
    }

    @Override
    public boolean canWait() {
        return true;
    }

    @Override
    public boolean exhausted() {
        return closed;
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) {
        return new Reader(job);
    }

    /** Reads for as long as the format stays the same. */
    private final class Reader implements PacketReader {
        private final Job job;
        private final Resources resources = new Resources();
        private RecordingSource playing;
        private JoinedReader reader;
        private Pacer pacer;
        private @Nullable PlaybackClock retiming;
        private long latest;
        private long played;

        Reader(Job job) {
            this.job = job;
            pacer = new Pacer(job, 0);
            playing = source;
            reader = open();
            audioOnly = reader.streams().get(0).video() == null;
        }

        private JoinedReader open() {
            resources.close();
            playing.recording().pin(playing.range(), resources);
            try {
                return resources.own(JoinedReader.open(toOneFormat.apply(playing), limits, job::advance));
            } catch (RuntimeException e) {
                resources.close();
                closed = true;
                throw e;
            }
        }

        @Override
        public @Nullable Packet read() {
            while (awaitTurn()) {
                RecordingSource wanted = source;
                if (!wanted.equals(playing)) {
                    if (!wanted.formats().equals(playing.formats())) {
                        return null;
                    }
                    playing = wanted;
                    reader = open();
                    retiming = null;
                }
                try (Packet packet = reader.read()) {
                    if (packet == null) {
                        closed = source.equals(playing);
                    } else if (retime(packet)) {
                        pacer.awaitTime(packet.decodeTime());
                        return packet.share();
                    }
                } catch (MediaException e) {
                    closed = true;
                    throw e;
                }
            }
            return null;
        }

        /** Waits while it is paused, and returns whether to go on. */
        private boolean awaitTurn() {
            while (paused && !closed) {
                if ((System.nanoTime() - commanded) / 1000 > idleTimeout) {
                    LOG.info(
                            "{} is closed: it was paused for the idleTimeout of {}",
                            job.label(),
                            Time.text(idleTimeout));
                    closed = true;
                }
                job.pause(Job.POLL_MILLIS);
                pacer = new Pacer(job, 0);
            }
            return !closed;
        }

        /** Gives a packet the times at which it is played, and returns whether it is. */
        private boolean retime(Packet packet) {
            if (packet.stream() == 0) {
                if (retiming == null) {
                    retiming = new PlaybackClock(packet.decodeTime(), played, speed);
                    latest = packet.decodeTime();
                }
                retiming.change(speed, packet.decodeTime(), latest);
                latest = Math.max(latest, packet.endTime());
                played = retiming.map(latest);
                synchronized (RecordingPlayer.this) {
                    position = source.equals(playing) ? Math.max(position, reader.wallClock(packet.time())) : position;
                }
            } else if (retiming == null || retiming.speed() != 1) {
                return false;
            }
            Rational clock = packet.timeBase();
            long shown = retiming.map(packet.time());
            packet.setDuration(
                    packet.stream() == 0
                            ? clock.fromMicros(retiming.map(packet.endTime()) - shown)
                            : packet.duration());
            packet.setTimes(clock.fromMicros(shown), clock.fromMicros(retiming.map(packet.decodeTime())));
            return true;
        }

        @Override
        public Container container() {
            return reader.container();
        }

        @Override
        public List<StreamInfo> streams() {
            return reader.streams();
        }

        @Override
        public CodecParameters parameters(int stream) {
            return reader.parameters(stream);
        }

        @Override
        public void close() {
            resources.close();
        }
    }
}
