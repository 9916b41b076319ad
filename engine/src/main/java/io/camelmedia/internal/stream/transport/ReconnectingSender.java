package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.NativeLog;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Workers;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportOutput;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one connection reading a feed, on a thread of its own, and makes another with back-off when that breaks. */
public final class ReconnectingSender implements TransportOutput.Delivery {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectingSender.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;
    private final TransportFeed feed;
    private final String url;
    private final Job job;
    private final SessionOpener opener;
    private final Runnable onLoss;
    private final Consumer<@Nullable String> report;
    private final CountDownLatch over = new CountDownLatch(1);
    private final AtomicLong bytes = new AtomicLong();
    private final Workers workers;
    private volatile @Nullable String whyNoReader = "no peer has connected";
    private volatile boolean draining;

    /** Connects, or waits for a peer, until the condition holds. */
    public interface SessionOpener {
        Session<? extends MpegTsConnection> open(BooleanSupplier interrupted) throws IOException;
    }

    /** The last argument is told of each problem, and with null of each connection. */
    public ReconnectingSender(
            TransportFeed feed,
            String url,
            Job job,
            SessionOpener opener,
            Runnable onLoss,
            Consumer<@Nullable String> report) {
        this.feed = feed;
        this.url = url;
        this.job = job;
        this.opener = opener;
        this.onLoss = onLoss;
        this.report = report;
        workers = Workers.cooperative(job);
        workers.spawn("send", this::run);
    }

    private void run() {
        NativeLog.quiet(true);
        String warned = "";
        long pause = FIRST_PAUSE_MILLIS;
        do {
            long began = System.nanoTime();
            String problem;
            try {
                problem = serve(opener.open(() -> job.aborted() || (over.getCount() == 0 && whyNoReader != null)));
                pause = System.nanoTime() - began > TimeUnit.MILLISECONDS.toNanos(LONGEST_PAUSE_MILLIS)
                        ? FIRST_PAUSE_MILLIS / 2
                        : pause;
            } catch (IOException | AvException e) {
                problem = Secrets.redact(Causes.describe(e));
            }
            whyNoReader = problem;
            if (over.getCount() > 0) {
                report.accept(problem);
            }
            if (over.getCount() > 0 && !problem.equals(warned)) {
                LOG.warn("{} cannot be sent to {}: {}; trying again", job.label(), url, problem);
            }
            warned = problem;
            pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
        } while (!overWithin(pause));
    }

    /** Returns why the connection ended. */
    private String serve(Session<? extends MpegTsConnection> session) {
        MpegTsConnection connection = session.connection();
        String why = Session.STREAM_ENDED;
        try (TransportFeed.Subscriber subscriber = feed.join(connection, onLoss)) {
            whyNoReader = null;
            report.accept(null);
            LOG.info("{} is being sent to {}", job.label(), url);
            while (subscriber.failure() == null && connection.alive() && !overWithin(Job.POLL_MILLIS)) {
                job.check();
            }
            if (draining) {
                feed.flush();
                connection.drain(() -> job.aborted() || job.windingDown());
            } else if (over.getCount() > 0) {
                why = Objects.requireNonNullElse(subscriber.failure(), "the connection was lost");
            }
            bytes.addAndGet(subscriber.bytes());
        } finally {
            session.close(why);
        }
        return why;
    }

    private boolean overWithin(long millis) {
        try {
            return over.await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }

    @Override
    public Optional<String> whyNoReader() {
        return Optional.ofNullable(whyNoReader);
    }

    @Override
    public String url() {
        return url;
    }

    @Override
    public long drain() {
        draining = true;
        close();
        return bytes.get();
    }

    @Override
    public void close() {
        over.countDown();
        workers.awaitIdle();
    }
}
