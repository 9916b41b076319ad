package io.camelmedia.internal.output.packaging;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.output.presentation.LiveState;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes a live stream's files once they are due. A sink that will not delete costs a warning, and never the stream. */
final class SegmentExpiry {
    private static final Logger LOG = LoggerFactory.getLogger(SegmentExpiry.class);
    private static final int MOST_AT_ONCE = 64;
    private static final long RETRY_MILLIS = 5_000;
    private static final long PATIENCE_MILLIS = 600_000;

    private final Publisher publisher;
    private final Job job;
    private long notBefore;
    private boolean warned;

    SegmentExpiry(Publisher publisher, Job job) {
        this.publisher = publisher;
        this.job = job;
    }

    /** Deletes what is due, and removes it from the list. */
    void sweep(List<LiveState.Expiry> expiring, long now) {
        List<LiveState.Expiry> due = expiring.stream()
                .filter(expiry -> expiry.due() <= now && now >= notBefore)
                .limit(MOST_AT_ONCE)
                .toList();
        if (due.isEmpty()) {
            return;
        }
        Map<String, String> failed =
                publisher.delete(due.stream().map(LiveState.Expiry::path).toList());
        expiring.removeAll(due.stream()
                .filter(expiry -> !failed.containsKey(expiry.path()))
                .toList());
        failed.values().stream().findFirst().ifPresent(why -> {
            warn(why);
            notBefore = now + RETRY_MILLIS;
            expiring.removeIf(expiry -> now - expiry.due() > PATIENCE_MILLIS);
        });
    }

    /** Leaves what is not yet due to a timer, once the stream's job is over. It is one task, for when all is due. */
    void sweepLater(List<LiveState.Expiry> expiring, Scheduler timer, long now) {
        List<String> paths = expiring.stream().map(LiveState.Expiry::path).toList();
        expiring.stream()
                .mapToLong(LiveState.Expiry::due)
                .max()
                .ifPresent(due -> timer.schedule(
                        Duration.ofMillis(Math.max(0, due - now)),
                        () -> paths.forEach(
                                path -> publisher.delete(path, job.sibling()).ifPresent(this::warn))));
    }

    private synchronized void warn(String why) {
        if (!warned) {
            warned = true;
            LOG.warn("{}; let the sink delete, or remove the old segments of {} by other means", why, job.label());
        }
    }
}
