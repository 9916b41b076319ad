package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.segments.TrackWriter;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The output of {@code ffmpeg:package}, and of a worker's part of a distributed job. It cuts each period's tracks into
 * segments on the caller's thread, and leaves it to its {@link Publication} when they are stored and listed.
 */
public final class Packager<R> implements Output<R> {
    private final PackageSpec spec;
    private final Publication<R> publication;
    private final List<TrackWriter> writers = new ArrayList<>();
    private final Resources ofPeriod = new Resources();

    /**
     * Where a job's files go, and how many at once.
     *
     * @param namedAfter the input's path, if the name was derived from it
     */
    public record Destination(
            Sink sink,
            @Nullable Sink keySink,
            String name,
            int parallelUploads,
            @Nullable InputPath namedAfter) {
        public Destination(Sink sink, @Nullable Sink keySink, String name, int parallelUploads) {
            this(sink, keySink, name, parallelUploads, null);
        }

        Sink.Claim claim(String folder, Job job) {
            Names.require(name, job.label());
            return sink.claim(folder, name);
        }
    }

    private Packager(PackageSpec spec, Publication<R> publication) {
        this.spec = spec;
        this.publication = publication;
    }

    /** Returns the output for one run's share of a file, which it takes over. */
    public static <R> Packager<R> onDemand(PackageSpec spec, PackageShare<R> share, Job job) {
        return new Packager<>(spec, new OnDemandPublication<>(spec, share, job));
    }

    /** Claims the name, and returns the output for a live stream. It never waits for the sink before the end. */
    public static Packager<PackageResult> live(
            PackageSpec spec, LiveSpec live, Destination destination, LiveContext context, Job job) {
        return new Packager<>(spec, new LivePublication(spec, live, destination, context, job));
    }

    /**
     * What a live stream is packaged within.
     *
     * @param longestEvent the playing time at which an event's playlist is ended, in microseconds
     */
    public record LiveContext(Statistics statistics, Scheduler timer, long longestEvent) {}

    @Override
    public SupportedCodecs codecs() {
        return spec;
    }

    @Override
    public boolean takesPeriods() {
        return publication.live();
    }

    @Override
    public boolean interleaved() {
        return publication.live();
    }

    @Override
    public void begin(Period period) {
        publication.begin(period, writer -> writers.add(ofPeriod.own(writer)));
    }

    @Override
    public void write(int track, Packet packet) {
        writers.get(track).write(packet);
    }

    @Override
    public void end() {
        writers.forEach(TrackWriter::finish);
        writers.clear();
        ofPeriod.close();
    }

    @Override
    public boolean full() {
        return publication.full();
    }

    @Override
    public R finish(StreamEnd end) {
        return publication.finish(end);
    }

    @Override
    public void close() {
        try (publication) {
            ofPeriod.close();
        }
    }
}
