package io.camelmedia.internal.base.job;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Values;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tries a remote request again while its failures look passing, with growing pauses.
 *
 * @param patience how long after the first failure another try may still begin
 * @param timeout how long one try may take
 */
public record Retries(Duration patience, Duration timeout) {
    private static final Logger LOG = LoggerFactory.getLogger(Retries.class);
    private static final int TRIES_IN_SILENCE = 5;
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 5_000;
    /** What the AWS, Azure, Google and Camel HTTP exceptions call their status. None is on our class path. */
    private static final List<String> STATUS_GETTERS = List.of("statusCode", "getStatusCode", "getCode");

    /** One request. */
    public interface Attempt<T> {
        T run() throws Exception;
    }

    /**
     * Returns the first success.
     *
     * @param failure makes the exception to throw from a sentence about the last failure, and a cause that is safe to log
     */
    public <T> T run(Job job, Attempt<T> attempt, BiFunction<String, @Nullable Throwable, MediaException> failure) {
        return run(job, attempt, failure, why -> false);
    }

    /** Likewise, and once its patience is over it goes on for as long as the last argument, given each failure, says so. */
    public <T> T run(
            Job job,
            Attempt<T> attempt,
            BiFunction<String, @Nullable Throwable, MediaException> failure,
            Predicate<String> goOn) {
        long giveUp = 0;
        long pause = FIRST_PAUSE_MILLIS;
        for (int tries = 1; ; tries++) {
            try {
                job.advance();
                return attempt.run();
            } catch (Exception e) {
                job.advance();
                giveUp = tries == 1 ? System.nanoTime() + patience.toNanos() : giveUp;
                long left = TimeUnit.NANOSECONDS.toMillis(giveUp - System.nanoTime());
                if (!passing(e)) {
                    throw e instanceof MediaException known
                            ? known
                            : failure.apply(describe(e) + advice(status(e)), Secrets.safeCause(e));
                }
                if (left <= 0 && !goOn.test(describe(e))) {
                    throw failure.apply(
                            describe(e)
                                    + (patience.isZero()
                                            ? ""
                                            : "; gave up after " + tries + " tries, so raise retryFor to wait longer"),
                            Secrets.safeCause(e));
                }
                if (tries == TRIES_IN_SILENCE && left > 0) {
                    LOG.info("{}: {}; trying again until retryFor has passed", job.label(), describe(e));
                }
                LOG.debug("{}: trying again after: {}", job.label(), describe(e));
                // The jitter keeps parallel requests from returning all at once.
                long wait = ThreadLocalRandom.current().nextLong(pause / 2, pause + 1);
                job.pause(left > 0 ? Math.min(left, wait) : wait);
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
            }
        }
    }

    /** Returns whether trying again may help. */
    public static boolean passing(Throwable failure) {
        int status = status(failure);
        List<Throwable> chain = Causes.chain(failure);
        if (status != 0) {
            // S3 reports a slow upload as a 400.
            return status == 408
                    || status == 429
                    || (status >= 500 && status != 501)
                    || (status == 400 && describe(failure).contains("timeout period"));
        }
        boolean lasting = chain.stream()
                .anyMatch(cause -> cause instanceof MediaException
                        || cause instanceof FileSystemException
                        || cause instanceof FileNotFoundException
                        || cause.getClass().getSimpleName().equals("GenericFileOperationFailedException")
                        || (cause instanceof SSLHandshakeException
                                && cause.getCause() instanceof GeneralSecurityException));
        return !lasting
                && chain.stream()
                        .anyMatch(cause -> cause instanceof IOException
                                || cause.getClass().getSimpleName().contains("Timeout"));
    }

    /** Returns the HTTP status behind a failure, or 0 if there was no answer. */
    public static int status(Throwable failure) {
        return Causes.chain(failure).stream()
                .flatMap(cause -> STATUS_GETTERS.stream().flatMap(getter -> Reflection.call(cause, getter).stream()))
                .mapToInt(value -> value instanceof Integer code ? code : 0)
                .filter(code -> code >= 300 && code < 600)
                .findFirst()
                .orElse(0);
    }

    private static String describe(Throwable failure) {
        String text = Values.printable(Secrets.redact(Causes.describe(failure)));
        int status = status(failure);
        return status == 0 || text.contains(Integer.toString(status)) ? text : "status " + status + ", " + text;
    }

    private static String advice(int status) {
        return switch (status) {
            case 401, 403 -> "; check the credentials and their permissions";
            case 404 -> "; check that the bucket, container or path exists";
            default -> "";
        };
    }
}
