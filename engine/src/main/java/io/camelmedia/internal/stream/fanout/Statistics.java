package io.camelmedia.internal.stream.fanout;

import io.camelmedia.internal.base.job.Resources;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The state and the counts of one consumer's live streams, and of the outputs on them. Safe for many threads. */
public final class Statistics {
    private static final Logger LOG = LoggerFactory.getLogger(Statistics.class);
    private static final long WARNING_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** What the source is doing. */
    public enum State {
        /** It has no live stream, and expects none. */
        IDLE,
        /** It waits for a publisher. */
        LISTENING,
        CONNECTING,
        RECEIVING,
        /** It has lost its stream, and is within its grace. */
        RECONNECTING
    }

    private final AtomicLong droppedGops = new AtomicLong();
    private final AtomicLong lostSegments = new AtomicLong();
    private final AtomicLong reconnects = new AtomicLong();
    private final AtomicLong outputConnections = new AtomicLong();
    private final AtomicLong nextWarning = new AtomicLong(System.nanoTime());
    private final Set<Statistics> branches = ConcurrentHashMap.newKeySet();
    private final Map<String, Supplier<?>> details = new ConcurrentHashMap<>();
    private final Map<Object, String> outputProblems = new ConcurrentHashMap<>();
    private final @Nullable Statistics whole;
    private volatile State state = State.IDLE;
    private volatile @Nullable String problem;
    private volatile String label = "A live stream";
    private volatile Throughput throughput = new Throughput();

    public Statistics() {
        this(null);
    }

    private Statistics(@Nullable Statistics whole) {
        this.whole = whole;
    }

    /** Returns the statistics of one of a consumer's many streams, which are part of these until the resources are closed. */
    public Statistics branch(Resources until) {
        Statistics branch = new Statistics(this);
        branches.add(branch);
        until.own(() -> branches.remove(branch));
        return branch;
    }

    /** Adds what only one kind of source knows. */
    public void describe(String name, Supplier<?> value) {
        details.put(name, value);
    }

    public Map<String, Object> details() {
        return details.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, detail -> detail.getValue().get()));
    }

    private void count(Function<Statistics, AtomicLong> counter, long count) {
        counter.apply(this).addAndGet(count);
        if (whole != null) {
            whole.count(counter, count);
        }
    }

    public void watch(String name, Feed feed) {
        label = name;
        outputProblems.clear();
        throughput = feed.throughput();
    }

    /** Notes the state, with the reason if it is not as it should be. */
    public void enter(State next, @Nullable String why) {
        problem = why;
        state = next;
    }

    /** Counts GOPs that an output did not get, with a warning now and then if it was too slow for them. */
    public void countDroppedGops(long count, boolean slow) {
        count(of -> of.droppedGops, count);
        long due = nextWarning.get();
        if (slow
                && count > 0
                && System.nanoTime() - due >= 0
                && nextWarning.compareAndSet(due, System.nanoTime() + WARNING_NANOS)) {
            LOG.warn(
                    "{}: an encoder or an output cannot keep up, and has lost {} GOPs so far; check its network, or encode fewer or smaller renditions",
                    label,
                    droppedGops.get());
        }
    }

    public void countLostSegments(long count) {
        count(of -> of.lostSegments, count);
    }

    /** Notes that an output has connected to its server, or with a problem that it could not or has lost it. */
    public void reportOutput(@Nullable String why) {
        reportOutput(this, why);
    }

    /** Likewise for one of several outputs, whose problem stands whatever the others do. */
    public void reportOutput(Object output, @Nullable String why) {
        if (why == null) {
            outputConnections.incrementAndGet();
        }
        describe("outputConnections", outputConnections::get);
        reportProblem(output, why);
    }

    /** Notes why an output is failing, or with null that it works again. */
    public void reportProblem(Object output, @Nullable String why) {
        outputProblems.compute(output, (same, before) -> why);
        describe(
                "outputProblem",
                () -> outputProblems.values().stream().sorted().findFirst().orElse(""));
    }

    public void countReconnect() {
        count(of -> of.reconnects, 1);
    }

    public State state() {
        return branches.stream().anyMatch(branch -> branch.state == State.RECEIVING) ? State.RECEIVING : state;
    }

    public @Nullable String problem() {
        return problem;
    }

    public long bitRate() {
        return throughput.bitRate()
                + branches.stream().mapToLong(Statistics::bitRate).sum();
    }

    public double frameRate() {
        return throughput.frameRate()
                + branches.stream().mapToDouble(Statistics::frameRate).sum();
    }

    public long droppedGops() {
        return droppedGops.get();
    }

    public long lostSegments() {
        return lostSegments.get();
    }

    public long reconnects() {
        return reconnects.get();
    }
}
