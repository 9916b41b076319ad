package io.camelmedia.api;

import org.jspecify.annotations.Nullable;

/**
 * How far a job has come: the body of each exchange sent to a {@code progress} endpoint.
 *
 * @param name the job's name
 * @param percent 0 to 100, and 100 only once the output is complete; null while the input's duration is unknown
 * @param processedSeconds playing time written so far
 * @param speed playing time written per second of real time
 * @param secondsLeft estimated real time to go, or null if there is no estimate
 * @param done whether the output is complete
 */
public record Progress(
        String name,
        @Nullable Double percent,
        double processedSeconds,
        double speed,
        @Nullable Double secondsLeft,
        boolean done) {}
