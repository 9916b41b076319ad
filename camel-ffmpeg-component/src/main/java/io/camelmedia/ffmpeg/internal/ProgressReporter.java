package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.Progress;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.process.ProgressMeter;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends a job's progress to the {@code progress} endpoint from a thread of its own, so a slow or failing one costs nothing. */
public final class ProgressReporter {
    private static final Logger LOG = LoggerFactory.getLogger(ProgressReporter.class);
    private static final long INTERVAL_MILLIS = 500;
    private static final long LAST_REPORT_MILLIS = 1000;

    private final @Nullable Endpoint target;
    private final Supplier<ProducerTemplate> template;

    /** Takes the endpoint, or null to report nothing. */
    public ProgressReporter(@Nullable Endpoint target, Supplier<ProducerTemplate> template) {
        this.target = target;
        this.template = template;
    }

    Reports start(ProgressMeter meter) {
        return new Reports(meter);
    }

    /** The reports of one job. */
    final class Reports implements AutoCloseable {
        private final CountDownLatch over = new CountDownLatch(1);
        private final @Nullable Thread thread;
        private volatile boolean done;
        private boolean warned;

        private Reports(ProgressMeter meter) {
            Endpoint to = target;
            thread = to == null
                    ? null
                    : to.getCamelContext()
                            .getExecutorServiceManager()
                            .newThread("Media-progress", () -> report(to, meter));
            if (thread != null) {
                thread.start();
            }
        }

        private void report(Endpoint to, ProgressMeter meter) {
            try {
                do {
                    send(to, meter.now());
                } while (!over.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS));
                if (done) {
                    send(to, meter.done());
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        private void send(Endpoint to, Progress progress) {
            Exchange exchange = to.createExchange();
            exchange.setProperty(ExchangeWatcher.OF_A_JOB, true);
            exchange.getMessage().setBody(progress);
            exchange.getMessage().setHeader(StreamBody.NAME, progress.name());
            Exception failure = template.get().send(to, exchange).getException();
            if (failure != null && !warned) {
                warned = true;
                LOG.warn(
                        "{}: its progress could not be reported, and the job goes on: {}",
                        progress.name(),
                        Causes.describe(failure));
            }
        }

        void done() {
            done = true;
        }

        @Override
        public void close() {
            over.countDown();
            if (thread != null) {
                try {
                    thread.join(done ? LAST_REPORT_MILLIS : Job.POLL_MILLIS);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                }
                thread.interrupt();
            }
        }
    }
}
