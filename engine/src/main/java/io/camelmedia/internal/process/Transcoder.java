package io.camelmedia.internal.process;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.process.transcode.TrackWorker;
import io.camelmedia.internal.process.transcode.WorkerContext;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodWriter;
import io.camelmedia.internal.stream.TrackMerger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes an output's tracks from an input's, with one set of workers for each period.
 *
 * <pre>
 * write --+-- decode -- filter --+-- encode --+
 *         |                      +-- encode --+
 *         +-- audio --------------------------+-- merger -- output
 *         +-- (copied tracks, subtitles) -----+
 * </pre>
 *
 * Each named step is a thread, and bounded queues join them, so the slowest sets the pace and nothing is lost. The output runs on
 * whichever thread brings it a packet.
 */
final class Transcoder implements PeriodWriter, AutoCloseable {
    private final PipelineInput input;
    private final Output<?> output;
    private final PeriodWriter next;
    private final Job job;
    private final Resources ofPeriod = new Resources();
    private final Resources ofWorkers = new Resources();
    /** By a track's place in the period, those that work on it. */
    private final List<List<TrackWorker>> tracks = new ArrayList<>();

    private List<TrackType> types = List.of();
    private @Nullable TrackMerger merger;
    private @Nullable Workers workers;

    /** Makes the tracks that suit the output, and gives them to the next stage. */
    Transcoder(PipelineInput input, Output<?> output, PeriodWriter next, Job job) {
        this.input = input;
        this.output = output;
        this.next = next;
        this.job = job;
    }

    @Override
    public void begin(Period period) {
        close();
        merger = ofPeriod.own(new TrackMerger(period, next, job.label(), input.limits()));
        Resources queues = ofWorkers.own(new Resources());
        workers = ofWorkers.own(Workers.cooperative(job));
        WorkerFactory factory = new WorkerFactory(
                input,
                output.codecs(),
                merger,
                new WorkerContext(job, workers, queues, input.limits(), input.damage(), input.end()));
        types = period.tracks().stream().map(OutputTrack::type).toList();
        tracks.clear();
        period.tracks()
                .forEach(track -> tracks.add(factory.create(
                        track.source(), track.parameters(), tracks.isEmpty() ? output.frameListener() : null)));
    }

    @Override
    public void write(int track, Packet packet) {
        try (packet) {
            job.advance();
            tracks.get(track).forEach(worker -> worker.accept(packet.share()));
        }
    }

    @Override
    public void end() {
        for (int track = 0; track < tracks.size(); track++) {
            // Players stall or stop early at the end of the shortest track.
            long fillUntil = output.codecs().needs().adaptive() ? input.fillUntil(types.get(track)) : Time.NONE;
            tracks.get(track).forEach(worker -> worker.end(fillUntil));
        }
        Objects.requireNonNull(workers).join();
        ofWorkers.close();
        input.verify(Objects.requireNonNull(merger));
        merger.end();
    }

    @Override
    public void close() {
        try (ofPeriod) {
            ofWorkers.close();
        }
    }
}
