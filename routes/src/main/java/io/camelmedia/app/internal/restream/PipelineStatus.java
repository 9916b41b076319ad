package io.camelmedia.app.internal.restream;

import io.camelmedia.internal.base.text.Values;
import io.camelmedia.srt.api.SrtStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a pipeline is doing.
 *
 * @param state stopped, failed, or what its source is doing
 */
record PipelineStatus(String state, @Nullable String problem, Statistics statistics) {
    /** The last three are of an SRT input, while it is connected. */
    record Statistics(
            long bitRate,
            double frameRate,
            long droppedGops,
            long reconnects,
            @Nullable Double rttMillis,
            @Nullable Long lostPackets,
            @Nullable Long droppedPackets) {}

    static PipelineStatus still(String state, @Nullable String problem) {
        return new PipelineStatus(state, problem, new Statistics(0, 0, 0, 0, null, null, null));
    }

    /** Takes the details of its consumer's health check. */
    static PipelineStatus of(Map<String, Object> details, @Nullable String problem) {
        Function<String, Number> figure = name -> details.get(name) instanceof Number number ? number : 0;
        Optional<SrtStatistics> srt = details.get("connections") instanceof Map<?, ?> connections
                ? connections.values().stream().findFirst().map(SrtStatistics.class::cast)
                : Optional.empty();
        return new PipelineStatus(
                Values.plain(String.valueOf(details.get("state"))),
                problem,
                new Statistics(
                        figure.apply("bitRate").longValue(),
                        figure.apply("frameRate").doubleValue(),
                        figure.apply("droppedGops").longValue(),
                        figure.apply("reconnects").longValue(),
                        srt.map(SrtStatistics::rttMillis).orElse(null),
                        srt.map(SrtStatistics::lostPackets).orElse(null),
                        srt.map(SrtStatistics::droppedPackets).orElse(null)));
    }
}
