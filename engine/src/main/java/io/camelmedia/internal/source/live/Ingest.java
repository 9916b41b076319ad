package io.camelmedia.internal.source.live;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.NativeLog;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.clock.FirstTimestamps;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.fanout.Feed;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one live source connected, on a thread of its own, until it ends or stays away for longer than its grace. */
public final class Ingest {
    private static final Logger LOG = LoggerFactory.getLogger(Ingest.class);
    private static final Duration WARM_UP = Duration.ofSeconds(2);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;

    /** An attempt to listen that fails sooner has found its port taken. */
    private static final long LISTENED = 20 * Time.MILLISECOND;

    private final Connector connector;
    private final Settings settings;
    private final Statistics statistics;
    private final Job job;
    private final Feed feed = new Feed(WARM_UP);

    /** When the present wait gives up, on the clock of {@link #now}. */
    private long deadline;

    private volatile boolean spent;
    private long attempted;
    private long lastMedia = Time.NONE;
    private @Nullable String lastProblem;

    /**
     * How a source is treated. Times are microseconds.
     *
     * @param patient whether to go on trying before the first connection, rather than fail
     */
    public record Settings(Limits limits, long timeout, long grace, long maxLag, boolean patient) {}

    private Ingest(Connector connector, Settings settings, Statistics statistics, Job job) {
        this.connector = connector;
        this.settings = settings;
        this.statistics = statistics;
        this.job = job;
    }

    /** Starts it as the job's only work, and takes over the connector. Releasing the source stops it. */
    public static LiveSource start(Connector connector, Settings settings, Statistics statistics, Job job) {
        Ingest ingest = new Ingest(connector, settings, statistics, job);
        LiveSource source =
                new LiveSource(job.label(), ingest.feed, statistics, settings.maxLag, () -> !ingest.spent, () -> {
                    job.abort();
                    ingest.feed.close();
                    // A port is then free for whoever comes next.
                    job.awaitDetached();
                });
        connector.transport().ifPresent(source::offer);
        job.detach("ingest", ingest::run, failure -> ingest.feed.end(EndReason.SUSPENDED, failure));
        return source;
    }

    private void run() {
        NativeLog.quiet(true);
        try (connector;
                KnownAudioTracks audio = new KnownAudioTracks()) {
            long since = now();
            long pause = FIRST_PAUSE_MILLIS;
            statistics.enter(waiting(), statistics.problem());
            while (true) {
                long before = lastMedia;
                String problem = attempt(
                        audio,
                        lastMedia == Time.NONE
                                ? (settings.patient ? Time.NEVER : since + Math.max(settings.timeout, settings.grace))
                                : lastMedia + settings.grace);
                job.check();
                if (over(problem, since)) {
                    return;
                }
                pause = lastMedia == before ? Math.min(2 * pause, LONGEST_PAUSE_MILLIS) : FIRST_PAUSE_MILLIS;
                // A listener that pauses refuses whoever comes meanwhile, so it does only when it cannot listen at all.
                job.pause(listened() ? 0 : pause);
            }
        } finally {
            statistics.enter(Statistics.State.IDLE, null);
        }
    }

    /** Reports how an attempt ended, and returns whether the stream has. */
    private boolean over(@Nullable String problem, long since) {
        boolean had = lastMedia != Time.NONE;
        if (connector.exhausted() || (had && now() - lastMedia >= settings.grace)) {
            if (!connector.exhausted()) {
                LOG.info(
                        "{} has ended: it was away for the reconnectGrace of {}",
                        job.label(),
                        Time.text(settings.grace));
            }
            spent = connector.exhausted();
            feed.end(EndReason.COMPLETE, null);
            return true;
        }
        if (!had && !settings.patient && (!connector.listens() || now() - since >= settings.grace)) {
            throw new MediaException(job.label() + ": "
                    + Objects.requireNonNullElse(
                            problem, "no publisher came within the reconnectGrace of " + Time.text(settings.grace)));
        }
        if (problem != null && !problem.equals(lastProblem)) {
            LOG.warn(
                    "{}: {}; {}",
                    job.label(),
                    problem,
                    connector.listens() ? "waiting for a publisher" : "trying again");
        }
        lastProblem = problem;
        // A caller that was turned away is no fault of the listener's.
        statistics.enter(had ? Statistics.State.RECONNECTING : waiting(), had || !listened() ? problem : null);
        return false;
    }

    private boolean listened() {
        return connector.listens() && now() - attempted > LISTENED;
    }

    /** Being asked is also the only sign that a listener has got its port. */
    private boolean interrupted() {
        if (statistics.problem() != null && statistics.state() == Statistics.State.LISTENING && listened()) {
            statistics.enter(Statistics.State.LISTENING, null);
        }
        return job.aborted() || now() > deadline;
    }

    private Statistics.State waiting() {
        return connector.listens() ? Statistics.State.LISTENING : Statistics.State.CONNECTING;
    }

    /** Runs one connection to its end, and returns what went wrong, or null if nobody came to a listener. */
    private @Nullable String attempt(KnownAudioTracks audio, long giveUp) {
        attempted = now();
        deadline = connector.listens() ? giveUp : Math.min(giveUp, attempted + settings.timeout);
        boolean connected = false;
        try (PacketReader reader = connector.connect(job, this::interrupted);
                PeriodBuilder periods =
                        new PeriodBuilder(reader, feed, settings.limits, job.label(), audio, this::awaitFirstReader)) {
            connected = true;
            receive(reader, periods);
            return now() > deadline ? silence() : "the stream was closed";
        } catch (IOException | UncheckedIOException | AvException | MediaException e) {
            if (connector.exhausted() && e instanceof MediaException lasting) {
                spent = true;
                throw lasting;
            }
            if (now() > deadline) {
                return connector.listens() && !connected ? null : silence();
            }
            return advice(Values.printable(
                    Secrets.redact(e instanceof MediaException ? String.valueOf(e.getMessage()) : Causes.describe(e))));
        }
    }

    private void awaitFirstReader() {
        if (connector.canWait() && lastMedia == Time.NONE) {
            feed.awaitFirstReader(job);
        }
    }

    private void receive(PacketReader reader, PeriodBuilder periods) {
        boolean announced = false;
        deadline = now() + settings.timeout;
        try (FirstTimestamps packets = new FirstTimestamps(reader)) {
            for (Packet packet = packets.read(); packet != null; packet = packets.read()) {
                if (periods.accept(packet)) {
                    deadline = now() + settings.timeout;
                }
                if (periods.open()) {
                    announced = announced || announce();
                    lastMedia = deadline - settings.timeout;
                }
            }
        } finally {
            if (!job.aborted() && periods.finish() && !announced) {
                announce();
                lastMedia = now();
            }
        }
    }

    private boolean announce() {
        if (lastMedia != Time.NONE) {
            statistics.countReconnect();
        }
        LOG.info("{} is {}", job.label(), lastMedia == Time.NONE ? "live" : "back");
        lastProblem = null;
        statistics.enter(Statistics.State.RECEIVING, null);
        return true;
    }

    private String silence() {
        return "no video or audio came within the timeout of " + Time.text(settings.timeout);
    }

    private static String advice(String problem) {
        if (problem.matches("(?i).*(\\b40[13]\\b|unauthorized).*")) {
            return problem + "; check the user and password in url";
        }
        return problem.contains("certificate")
                ? problem + "; add the server's certificate to the JVM's trust store"
                : problem;
    }

    private static long now() {
        return System.nanoTime() / 1000;
    }
}
