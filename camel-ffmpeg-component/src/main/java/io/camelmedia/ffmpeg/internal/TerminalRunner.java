package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.relay.TransportOutput;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;

/** What every terminal operation does around its own part: take the stream, run it, report progress, set the result. */
public final class TerminalRunner {
    private final Jobs jobs;
    private final Bodies bodies;
    private final ProgressReporter progress;
    private final boolean keepFolders;

    public TerminalRunner(Jobs jobs, ProgressReporter progress, boolean keepFolders) {
        this.keepFolders = keepFolders;
        this.jobs = jobs;
        this.progress = progress;
        bodies = new Bodies(jobs);
    }

    /** Makes one that has the default limits and reports no progress. */
    public TerminalRunner(CamelContext context) {
        this(Jobs.of(context), new ProgressReporter(null, context::createProducerTemplate), false);
    }

    public StreamPlan take(Exchange exchange) {
        StreamPlan plan = bodies.streamOf(exchange);
        plan.input().consumed();
        if (keepFolders) {
            StreamBody.namedAfter(exchange, plan)
                    .ifPresent(path -> LastInput.note(exchange, plan.input(), path.nameWithFolders(), null));
        }
        return plan;
    }

    /** Runs a stream into an output. */
    public <R> void run(Exchange exchange, StreamPlan plan, String name, Function<Job, Output<R>> output) {
        complete(exchange, plan, name, (job, meter) -> play(plan, output, job, meter));
    }

    /** Does the same as the work of {@link #complete}. */
    public static <R> R play(StreamPlan plan, Function<Job, Output<R>> output, Job job, ProgressMeter meter) {
        try (Output<R> opened = output.apply(job)) {
            return Pipeline.run(plan, opened, job, meter);
        }
    }

    /** Passes on the bytes that a stream arrives in, which {@link StreamPlan#transport} has returned. */
    public void relay(Exchange exchange, StreamPlan plan, String name, TransportOutput output) {
        complete(exchange, plan, name, (job, meter) -> {
            job.windDownOnStop();
            Feed media = plan.live().orElseThrow().feed();
            long began = System.nanoTime();
            try (TransportOutput.Delivery delivery =
                    output.open(plan.transport().orElseThrow(), job)) {
                media.awaitEnd(job);
                return delivery.finish(name, (System.nanoTime() - began) / 1e9, 0);
            }
        });
    }

    /** Runs any work on a stream, and makes its result the body. On failure the body stays the stream, so that a redelivery can run it again. */
    public void complete(Exchange exchange, StreamPlan plan, String name, BiFunction<Job, ProgressMeter, Object> work) {
        ProgressMeter meter = new ProgressMeter(name);
        try (ProgressReporter.Reports reports = progress.start(meter)) {
            Function<Job, Object> leased = job -> {
                try (Resources resources = new Resources()) {
                    resources.own(plan.input().lease());
                    return work.apply(job, meter);
                }
            };
            String label = plan.input().label();
            Object result =
                    plan.live().isPresent() ? jobs.run(exchange, label, leased) : jobs.finish(exchange, label, leased);
            reports.done();
            exchange.getMessage().setBody(result);
            LastInput.note(exchange, plan.input(), name, result);
        }
    }
}
