package io.camelmedia.internal.fleet;

import io.camelmedia.internal.base.job.Job;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Hands each result to the run that waits for it. Those of other runs, and repeated ones, are dropped. Safe for many threads. */
public final class ResultDispatcher {
    private final Map<String, Slots> runs = new ConcurrentHashMap<>();

    /** The results of one run. */
    final class Slots implements AutoCloseable {
        final String run = UUID.randomUUID().toString();
        private final Set<Integer> awaited = new HashSet<>();
        private final Deque<Result> arrived = new ArrayDeque<>();

        synchronized void expect(int number) {
            awaited.add(number);
        }

        private synchronized void offer(Result result) {
            if (awaited.remove(result.number())) {
                arrived.add(result);
                notifyAll();
            }
        }

        /** Returns the next result, or null if none comes for a moment. */
        synchronized @Nullable Result poll(Job job) {
            if (arrived.isEmpty()) {
                job.waitOn(this);
            }
            return arrived.poll();
        }

        @Override
        public void close() {
            runs.remove(run);
        }
    }

    Slots open() {
        Slots slots = new Slots();
        runs.put(slots.run, slots);
        return slots;
    }

    public void deliver(String message) {
        Result.parse(message)
                .ifPresent(
                        result -> Optional.ofNullable(runs.get(result.run())).ifPresent(slots -> slots.offer(result)));
    }
}
