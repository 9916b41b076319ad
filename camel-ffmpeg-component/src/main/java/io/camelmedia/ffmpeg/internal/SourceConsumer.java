package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** Begins a route with one exchange for a finite source. For a live one there is one for each stream, for as long as the route runs. */
public class SourceConsumer extends DefaultConsumer {
    /** Keeps a route that fails or returns at once from hammering its source. */
    private static final long LEAST_MILLIS_APART = 3_000;

    private static final long STOP_MILLIS = 1_500;

    private final RouteSource source;
    private final Resources monitors = new Resources();
    private volatile @Nullable Session session;

    public SourceConsumer(Endpoint endpoint, Processor processor, RouteSource source) {
        super(endpoint, processor);
        this.source = source;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        CamelContext context = getEndpoint().getCamelContext();
        Session begun = new Session(context);
        session = begun;
        SourceHealth.monitor(this, begun.statistics, monitors);
        source.started(begun.statistics, monitors);
        // Other routes that this one sends to may start after it.
        if (context.isStarted()) {
            begun.thread.start();
        } else {
            context.addStartupListener((started, already) -> begun.start());
        }
    }

    @Override
    protected void doStop() throws Exception {
        Session ending = session;
        session = null;
        if (ending != null) {
            ending.stop();
        }
        monitors.close();
        super.doStop();
    }

    /** Sends an exchange down a consumer's route, and releases it. */
    public static void process(DefaultConsumer consumer, Exchange exchange) {
        try {
            consumer.getProcessor().process(exchange);
        } catch (Exception e) {
            exchange.setException(e);
            consumer.getExceptionHandler().handleException("The route failed", exchange, e);
        } finally {
            consumer.releaseExchange(exchange, false);
        }
    }

    /** The consumer's work from one start to the next stop. */
    private final class Session {
        final Statistics statistics = new Statistics();
        final Thread thread;
        private final CountDownLatch stopped = new CountDownLatch(1);
        private volatile @Nullable LiveSource live;

        Session(CamelContext context) {
            thread = context.getExecutorServiceManager().newThread("Media-source", this::run);
        }

        /** Camel calls a startup listener again when the context is restarted. */
        synchronized void start() {
            if (stopped.getCount() > 0 && thread.getState() == Thread.State.NEW) {
                thread.start();
            }
        }

        void stop() throws InterruptedException {
            stopped.countDown();
            if (!thread.equals(Thread.currentThread())) {
                thread.join(STOP_MILLIS);
            }
            // Another route may have been handed the stream.
            LiveSource last = live;
            if (last != null) {
                last.release();
            }
        }

        private void run() {
            try {
                boolean more = stopped.getCount() > 0;
                while (more) {
                    more = emit();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        /** Sends one exchange, waits for its stream to end, and returns whether another may come. */
        private boolean emit() throws InterruptedException {
            Exchange exchange = createExchange(false);
            boolean again = live != null;
            live = null;
            try {
                live = source.open(exchange, statistics, again).live().orElse(null);
            } catch (JobCancelledException e) {
                releaseExchange(exchange, false);
                return false;
            } catch (RuntimeException e) {
                // The route's error handler deals with it, as it would had a later step failed.
                exchange.setException(e);
            }
            long began = System.nanoTime();
            process(SourceConsumer.this, exchange);
            LiveSource stream = live;
            while (stream != null && !stream.released() && !stream.feed().ended()) {
                if (stopped.await(Job.POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                    return false;
                }
            }
            long rest = stream != null && stream.feed().complete()
                    ? 0
                    : LEAST_MILLIS_APART - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began);
            return stream != null && stream.mayReturn() && !stopped.await(rest, TimeUnit.MILLISECONDS);
        }
    }
}
