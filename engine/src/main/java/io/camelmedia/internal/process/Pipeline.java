package io.camelmedia.internal.process;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodJoiner;
import io.camelmedia.internal.stream.PeriodReader;
import io.camelmedia.internal.stream.PeriodWriter;
import io.camelmedia.internal.stream.StreamEnd;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run of a stream into an output, be it a file or live.
 *
 * <pre>
 * reader -- joiner -- transcoder -- feeder -- output
 * </pre>
 *
 * The joiner is there only for an output that takes no periods. A file is read at the pace of the slowest stage, so nothing is lost.
 * A live stream is read from a bounded queue that drops whole GOPs, and its transcoder is a {@link SharedEncoder}: a run of its
 * own, whose output is another feed.
 */
public final class Pipeline {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

    private Pipeline() {}

    /** Runs on the job's own thread until the output is complete or, for a live stream, its route stops. The output stays the caller's. */
    public static <R> R run(StreamPlan plan, Output<R> output, Job job, ProgressMeter meter) {
        return run(plan, JobPortion.ALL, output, job, meter);
    }

    /** Likewise for a portion of the output. A live stream has only the whole. */
    public static <R> R run(StreamPlan plan, JobPortion portion, Output<R> output, Job job, ProgressMeter meter) {
        boolean live = plan.live().isPresent();
        StreamPlan fitted = live || plan.input().source().uncompressed() ? plan.fittedTo(output.codecs()) : plan;
        try (Resources resources = new Resources()) {
            return run(
                    live
                            ? LiveInput.open(fitted, output.codecs(), job, resources)
                            : SeekableInput.open(
                                    fitted, portion, output.codecs().needs(), job, resources),
                    output,
                    job,
                    meter);
        }
    }

    static <R> R run(PipelineInput input, Output<R> output, Job job, ProgressMeter meter) {
        try (PeriodJoiner joiner = output.takesPeriods() ? null : PeriodJoiner.forOutput(input.reader(), job.label());
                OutputFeeder feeder = new OutputFeeder(output);
                Transcoder transcoder = input.passesThrough() ? null : new Transcoder(input, output, feeder, job)) {
            meter.watch(feeder::position, Math.max(0, input.portion().span(0).from()), input.expectedDuration());
            EndReason ending =
                    copy(joiner == null ? input.reader() : joiner, transcoder == null ? feeder : transcoder, output);
            long damaged = input.damage().damaged();
            if (damaged > 0) {
                LOG.warn("{}: concealed {} damaged packets", job.label(), damaged);
            }
            return output.finish(new StreamEnd(ending, feeder.duration(), damaged));
        }
    }

    private static EndReason copy(PeriodReader reader, PeriodWriter writer, Output<?> output) {
        for (Period period = reader.nextPeriod(); period != null; period = reader.nextPeriod()) {
            writer.begin(period);
            for (Packet packet = reader.read(); packet != null; packet = output.full() ? null : reader.read()) {
                writer.write(packet.stream(), packet);
            }
            writer.end();
            if (output.full()) {
                return EndReason.COMPLETE;
            }
        }
        return reader.ending();
    }
}
