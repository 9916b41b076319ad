package io.camelmedia.app.internal.queue;

import io.camelmedia.internal.base.text.Causes;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A hold on one message. While Camel's thread works on it, another goes on polling the paused consumer, so that the group
 * does not take it for dead. The count of tries is the metadata of the committed offset, which outlives any worker.
 */
final class MessageLease {
    private static final Logger LOG = LoggerFactory.getLogger(MessageLease.class);
    private static final String TRIES = "camel-media/1 tries=";
    private static final Duration REQUEST = Duration.ofSeconds(2);
    private static final long POLL_MILLIS = 100;

    final TopicPartition partition;
    final long offset;
    private final Consumer<?, ?> consumer;
    private final BooleanSupplier stopping;
    private final CountDownLatch over = new CountDownLatch(1);
    private @Nullable Thread keeper;
    private volatile boolean lost;

    MessageLease(Consumer<?, ?> consumer, TopicPartition partition, long offset, BooleanSupplier stopping) {
        this.consumer = consumer;
        this.partition = partition;
        this.offset = offset;
        this.stopping = stopping;
    }

    /** Returns how often the message was begun before, by any worker. */
    int triesSoFar() {
        AtomicInteger tries = new AtomicInteger();
        insist(() -> {
            OffsetAndMetadata committed =
                    consumer.committed(Set.of(partition), REQUEST).get(partition);
            if (committed != null
                    && committed.offset() == offset
                    && committed.metadata().matches(TRIES + "\\d{1,9}")) {
                tries.set(Integer.parseInt(committed.metadata().substring(TRIES.length())));
            }
        });
        return tries.get();
    }

    void noteTries(int tries) {
        insist(() -> consumer.commitSync(Map.of(partition, new OffsetAndMetadata(offset, TRIES + tries)), REQUEST));
    }

    /** Makes a request until the broker answers, the partition is lost or the route stops. */
    private void insist(Runnable request) {
        do {
            try {
                request.run();
                return;
            } catch (RetriableException | RebalanceInProgressException e) {
                poll();
            } catch (KafkaException e) {
                LOG.warn("{} has gone to another worker, or cannot be committed: {}", partition, Causes.describe(e));
                lost = true;
            }
        } while (!lost && !stopping.getAsBoolean());
    }

    /** Lends the consumer to a thread of its own until {@link #stopKeeping}. */
    void keep(CamelContext context) {
        keeper = context.getExecutorServiceManager().newThread("Media-lease", () -> {
            try {
                while (!over.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                    poll();
                }
            } catch (InterruptedException e) {
                lost = true;
            }
        });
        keeper.start();
    }

    private void poll() {
        try {
            consumer.pause(consumer.assignment());
            // A partition that has just been assigned is not paused yet.
            ConsumerRecords<?, ?> early = consumer.poll(Duration.ZERO);
            early.partitions()
                    .forEach(other ->
                            consumer.seek(other, early.records(other).get(0).offset()));
            lost |= !consumer.assignment().contains(partition);
        } catch (KafkaException e) {
            LOG.debug("{} cannot be held: {}", partition, Causes.describe(e));
            lost = true;
        }
    }

    /** Returns whether another worker has the message now. */
    boolean lost() {
        return lost;
    }

    void stopKeeping() {
        over.countDown();
        boolean interrupted = false;
        while (keeper != null && keeper.isAlive()) {
            try {
                keeper.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Gives the consumer back to Camel: at the next message if this one is settled, and otherwise at this one again. */
    void release(boolean settled) {
        if (settled && !lost) {
            insist(() -> consumer.commitSync(Map.of(partition, new OffsetAndMetadata(offset + 1)), REQUEST));
        }
        if (consumer.assignment().contains(partition) && !lost) {
            consumer.seek(partition, settled ? offset + 1 : offset);
        } else if (consumer.assignment().contains(partition)) {
            // Another worker may have had it meanwhile. Whatever that has done is found done.
            consumer.seek(partition, offset);
        }
        consumer.resume(consumer.paused());
    }
}
