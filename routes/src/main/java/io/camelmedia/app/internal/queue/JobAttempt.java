package io.camelmedia.app.internal.queue;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Values;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.component.kafka.KafkaConstants;
import org.apache.camel.component.kafka.consumer.DefaultKafkaManualCommit;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One try at one message. When its exchange is done, the message is committed if it was settled, and otherwise comes again. */
public final class JobAttempt extends SynchronizationAdapter {
    private static final Logger LOG = LoggerFactory.getLogger(JobAttempt.class);
    private static final String PROPERTY = "CamelMediaTurn";

    final MessageLease lease;
    final String message;
    private final BooleanSupplier stopping;
    private final int mostTries;
    private final long retryDelay;
    private int tries;
    private @Nullable String cause;
    private boolean counted;
    private boolean givenUp;
    private boolean interrupted;
    private boolean settled;

    private JobAttempt(Exchange exchange, int mostTries, long retryDelay) {
        this.mostTries = mostTries;
        this.retryDelay = retryDelay;
        DefaultKafkaManualCommit record = Objects.requireNonNull(
                exchange.getMessage().getHeader(KafkaConstants.MANUAL_COMMIT, DefaultKafkaManualCommit.class));
        stopping = Jobs.of(exchange.getContext()).stopSignal(exchange);
        lease = new MessageLease(
                record.getCamelExchangePayload().consumer, record.getPartition(), record.getRecordOffset(), stopping);
        message = Objects.toString(exchange.getMessage().getBody(String.class), "");
    }

    /** Returns the first step of a route. It throws if the message has had all its tries. */
    public static Processor starter(String tries, String retryDelay) {
        if (!tries.strip().matches("[1-9]\\d{0,2}")) {
            throw Values.invalid("tries", tries, "it must be 1 to 999");
        }
        long delay = Values.duration("retryDelay", retryDelay);
        return exchange -> new JobAttempt(exchange, Integer.parseInt(tries.strip()), delay).begin(exchange);
    }

    public static JobAttempt of(Exchange exchange) {
        return Objects.requireNonNull(exchange.getProperty(PROPERTY, JobAttempt.class));
    }

    private void begin(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
        // The work goes on from its checkpoint or its receipts, so a stop does not wait for it to finish.
        exchange.setProperty(FfmpegConstants.CANCEL, (BooleanSupplier) () -> lease.lost() || stopping.getAsBoolean());
        exchange.getExchangeExtension().addOnCompletion(this);
        // Whoever wrote the message must not steer the steps with headers.
        exchange.getMessage().getHeaders().clear();
        tries = lease.triesSoFar();
        boolean spent = tries >= mostTries;
        if (!spent) {
            lease.noteTries(++tries);
            counted = true;
        }
        lease.keep(exchange.getContext());
        if (spent) {
            throw new MediaException(
                    "It was begun " + tries
                            + " times, and its worker did not live to finish it; look for a crash or a lack of memory in the workers' logs");
        }
    }

    public void settle() {
        settled = true;
    }

    /** Decides whether the failure that was caught is worth another try. */
    public void fail(Exchange exchange) {
        Throwable failure = Objects.requireNonNull(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class));
        interrupted = failure instanceof JobCancelledException || lease.lost() || stopping.getAsBoolean();
        boolean hopeless = failure instanceof InvalidMediaException || failure instanceof IllegalArgumentException;
        cause = Secrets.redact(
                hopeless || failure instanceof MediaException
                        ? String.valueOf(failure.getMessage())
                        : Causes.describe(failure));
        givenUp = !interrupted && (hopeless || tries >= mostTries);
        if (!interrupted) {
            LOG.warn(
                    "Message {} of {} {}: {}",
                    lease.offset,
                    lease.partition,
                    givenUp ? "goes to the dead letters" : "will be tried again",
                    cause);
        }
    }

    public boolean givenUp() {
        return givenUp;
    }

    String cause() {
        return String.valueOf(cause);
    }

    int tries() {
        return tries;
    }

    @Override
    public void onDone(Exchange exchange) {
        long until = System.nanoTime() + retryDelay * 1000;
        while (!settled && !interrupted && !lease.lost() && !stopping.getAsBoolean() && until - System.nanoTime() > 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
        lease.stopKeeping();
        if (interrupted && counted) {
            // A stop or a rebalance is not the message's fault.
            lease.noteTries(tries - 1);
        }
        lease.release(settled);
    }

    /** The lease belongs to the thread that consumes. */
    @Override
    public boolean allowHandover() {
        return false;
    }
}
