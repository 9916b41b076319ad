package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.Source;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Runs work for an exchange on Camel's threads, within an endpoint's limits, until it is done or its route stops. */
public final class Jobs {
    /** The exchange property by which a route cancels work. */
    public static final String CANCEL = "CamelMediaCancel";

    private final RouteStops stops;
    private final Limits limits;
    private final boolean ownLimits;
    private final Duration stallTimeout;

    /** How the ffmpeg component lends its jobs to the other components of a context. */
    public interface Defaults {
        Jobs jobs();
    }

    public Jobs(RouteStops stops, Limits limits, boolean ownLimits, Duration stallTimeout) {
        this.stops = stops;
        this.limits = limits;
        this.ownLimits = ownLimits;
        this.stallTimeout = stallTimeout;
    }

    /** Returns jobs within the default limits of the context's ffmpeg component. */
    public static Jobs of(CamelContext context) {
        Natives.load();
        Objects.requireNonNull(context.getComponent("ffmpeg"));
        return Objects.requireNonNull(context.getCamelContextExtension().getContextPlugin(Defaults.class))
                .jobs();
    }

    public Limits limits() {
        return limits;
    }

    /** Returns whether the limits are the endpoint's own, rather than the component's. */
    public boolean ownLimits() {
        return ownLimits;
    }

    /** Runs work that has no end of its own, or that Camel does not wait for. It is asked to end as soon as its route stops. */
    public <T> T run(@Nullable Exchange exchange, String label, Function<Job, T> work) {
        Job job = exchange == null ? Job.unwatched(label) : newJob(exchange, label);
        return job.run(() -> work.apply(job), exchange == null ? () -> false : stopSignal(exchange), stallTimeout);
    }

    /** Runs work on a finite input, which may finish while its route stops, until Camel's shutdown time-out. */
    public <T> T finish(@Nullable Exchange exchange, String label, Function<Job, T> work) {
        if (exchange == null) {
            return run(null, label, work);
        }
        Job job = newJob(exchange, label);
        BooleanSupplier timedOut = stops.timeOutFor(exchange);
        BooleanSupplier stopping = stops.signalFor(exchange);
        stops.awaitAtTimeOut(exchange);
        try {
            return job.run(() -> work.apply(job), orCancelled(exchange, timedOut), stallTimeout);
        } catch (MediaException e) {
            // At the time-out a consumer may interrupt its threads before there is any notice.
            boolean stopped =
                    timedOut.getAsBoolean() || (e instanceof JobCancelledException && stopping.getAsBoolean());
            if (stopped && !orCancelled(exchange, () -> false).getAsBoolean()) {
                RouteStops.cut(exchange, job.label());
            }
            throw e;
        }
    }

    /** Returns a job for work that is done bit by bit on the route's own threads. */
    public Job onCaller(Exchange exchange, String label, boolean live) {
        return newJob(exchange, label)
                .abortedWhen(live ? stopSignal(exchange) : orCancelled(exchange, stops.timeOutFor(exchange)));
    }

    /** Returns the failure of such a job once it is aborted. If a stop is the cause, no error handler will see it. */
    public JobCancelledException aborted(Exchange exchange, Job job) {
        if (stops.timeOutFor(exchange).getAsBoolean()
                && !orCancelled(exchange, () -> false).getAsBoolean()) {
            RouteStops.cut(exchange, job.label());
        }
        return job.cancelled();
    }

    private static Job newJob(Exchange exchange, String label) {
        return new Job(label, exchange.getContext().getExecutorServiceManager()::newThread);
    }

    /** Returns a test for whether the exchange is cancelled, or its route has begun to stop. */
    public BooleanSupplier stopSignal(Exchange exchange) {
        return orCancelled(exchange, stops.signalFor(exchange));
    }

    private static BooleanSupplier orCancelled(Exchange exchange, BooleanSupplier stopped) {
        return exchange.getProperty(CANCEL) instanceof BooleanSupplier cancelled
                ? () -> cancelled.getAsBoolean() || stopped.getAsBoolean()
                : stopped;
    }

    /** Probes a source that is likely to be finite, and returns the first lease on it. */
    public Input.Lease openFinite(@Nullable Exchange exchange, String label, Function<Job, Source> source) {
        return finish(exchange, label, job -> Input.open(source.apply(job), limits, job));
    }

    /** Probes a source, and returns the first lease on it. */
    public Input.Lease open(@Nullable Exchange exchange, String label, Function<Job, Source> source) {
        return run(exchange, label, job -> Input.open(source.apply(job), limits, job));
    }
}
