package io.camelmedia.internal.output.sink;

import io.camelmedia.internal.base.job.Job;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Predicate;

/** Stores files. Safe for many threads. */
public interface Sink {
    /** How long a sink in memory serves a live stream after its job has ended. */
    Duration AFTERLIFE = Duration.ofMinutes(5);

    /** Returns once the file is stored, or throws an {@link OutputException}. */
    void put(OutputFile file, Payload payload, Job job);

    /** Returns once the file is gone, or throws an {@link OutputException}. */
    void delete(OutputFile file, Job job);

    /** Returns a small file, or nothing if the sink has none or will not give it. */
    Optional<ByteBuffer> read(OutputFile file, Job job);

    /** Returns the same sink, trying each request only once. */
    default Sink impatient() {
        return this;
    }

    /** Returns the same sink, trying again after a failure that may pass for as long as the test, given a sentence about it, holds. */
    default Sink persisting(Predicate<String> goOn) {
        return this;
    }

    Kind kind();

    /** Returns what is the same for two sinks that store in the same place. */
    String place();

    /** What is behind a sink. */
    enum Kind {
        FOLDER,
        CLOUD,
        WEB,
        ROUTE,
        MEMORY;

        /** Returns whether it answers at once. */
        public boolean local() {
            return this == FOLDER || this == MEMORY;
        }

        /** Returns whether what it was given can be read back after a restart. */
        public boolean durable() {
            return this == FOLDER || this == CLOUD;
        }
    }

    /** Reserves a folder for one job, or throws if another has it. */
    Claim claim(String folder, String name);

    /** A reservation. */
    interface Claim extends AutoCloseable {
        @Override
        void close();
    }
}
