package io.camelmedia.internal.source.live;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputReader;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.internal.stream.fanout.Connector;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Plays a finite source as if it were live, once or over and over. */
public final class RealTimeFile implements Connector {
    private final Source source;
    private final Limits limits;
    private final boolean loop;

    /** The source is acquired for as long as it plays. */
    public RealTimeFile(Source source, Limits limits, boolean loop) {
        this.source = source;
        this.limits = limits;
        this.loop = loop;
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) {
        return new Reader(job);
    }

    @Override
    public boolean exhausted() {
        return true;
    }

    private final class Reader implements PacketReader {
        private final Job job;
        private final Pacer pacer;
        private final Input.Lease lease;
        private final List<StreamInfo> played;
        private InputReader timeline;
        private long offset;

        Reader(Job job) {
            this.job = job;
            pacer = new Pacer(job, 0);
            lease = Input.open(source, limits.endless(), job);
            played = streams().stream()
                    .filter(stream -> stream.playable() && stream.continuous())
                    .toList();
            try {
                timeline = start();
            } catch (RuntimeException e) {
                lease.close();
                throw e;
            }
        }

        private InputReader start() {
            return new InputReader(lease.input(), played, 0, new DamageCounter(), job::advance);
        }

        @Override
        public @Nullable Packet read() {
            Packet packet = timeline.read();
            if (packet == null && loop) {
                // The picture sets the length, so that no frame is held longer at the seam.
                long video = timeline.end(TrackType.VIDEO);
                offset += Math.max(Time.MILLISECOND, video == Time.NONE ? timeline.end(TrackType.AUDIO) : video);
                timeline.close();
                timeline = start();
                packet = timeline.read();
            }
            if (packet == null) {
                return null;
            }
            try (Packet due = packet) {
                due.shift(due.timeBase().fromMicros(offset));
                pacer.awaitTime(due.decodeTime());
                return due.share();
            }
        }

        @Override
        public Container container() {
            return lease.input().probe().container();
        }

        @Override
        public List<StreamInfo> streams() {
            return lease.input().probe().streams();
        }

        @Override
        public CodecParameters parameters(int stream) {
            return timeline.parameters(streams().get(stream));
        }

        @Override
        public void close() {
            try (lease) {
                timeline.close();
            }
        }
    }
}
