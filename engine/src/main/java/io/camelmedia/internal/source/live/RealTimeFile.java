package io.camelmedia.internal.source.live;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputReader;
import io.camelmedia.internal.stream.JoinedReader;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import io.camelmedia.internal.stream.Timeline;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.internal.stream.fanout.Connector;
import java.util.List;
import java.util.Objects;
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
        return new JoinedReader(new LoopReader(job), source.label());
    }

    @Override
    public boolean canWait() {
        return true;
    }

    @Override
    public boolean exhausted() {
        return true;
    }

    /** Gives each pass through the source as a period, and each packet when it is due. */
    private final class LoopReader implements SourceReader {
        private final Job job;
        private final Pacer pacer;
        private final Input input;
        private final Resources resources = new Resources();
        private final Timeline timeline = new Timeline();
        private @Nullable InputReader pass;
        private @Nullable Period period;

        LoopReader(Job job) {
            this.job = job;
            pacer = new Pacer(job, 0);
            input = resources.own(Input.open(source, limits.endless(), job)).input();
        }

        @Override
        public PacketReader.Container container() {
            return input.probe().container();
        }

        @Override
        public @Nullable Period nextPeriod() {
            if (pass != null) {
                // The video sets the length, so that no frame is held longer at the seam.
                long video = pass.end(TrackType.VIDEO);
                long end = video == Time.NONE ? pass.end(TrackType.AUDIO) : video;
                if (!loop || end == Time.NONE) {
                    return null;
                }
                timeline.add(0, end);
                pass.close();
            }
            List<StreamInfo> streams = input.probe().streams();
            List<StreamInfo> played = streams.stream()
                    .filter(stream -> stream.playable() && stream.continuous())
                    .toList();
            pass = new InputReader(input, played, 0, new DamageCounter(), job::advance);
            period = period != null
                    ? period
                    : resources.own(Period.of(container().format(), streams, pass::parameters));
            return period.at(timeline.begin(0), LeadIn.NONE);
        }

        @Override
        public @Nullable Packet read() {
            try (Packet packet = Objects.requireNonNull(pass).read()) {
                if (packet == null) {
                    return null;
                }
                pacer.awaitTime(timeline.start() + packet.decodeTime());
                return packet.share();
            }
        }

        @Override
        public void close() {
            try (resources;
                    InputReader last = pass) {
                pass = null;
            }
        }
    }
}
