package io.camelmedia.ffmpeg.internal.monitor;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A consumer's statistics in Micrometer. Nothing may load this class unless Micrometer is there. */
public final class SourceMeters {
    public static final String REGISTRY_CLASS = "io.micrometer.core.instrument.MeterRegistry";
    private static final String PREFIX = "camel.media.source.";

    private SourceMeters() {}

    /** Adds the meters to each registry, or with none to the global one, until the resources are closed. */
    public static void register(
            Collection<?> registries, Statistics statistics, String context, String route, Resources until) {
        Tags tags = Tags.of("camelContext", context, "routeId", route);
        for (MeterRegistry registry : each(registries)) {
            List<Meter> meters = new ArrayList<>(List.of(
                    Gauge.builder(PREFIX + "bitrate", statistics, Statistics::bitRate)
                            .tags(tags)
                            .register(registry),
                    Gauge.builder(PREFIX + "framerate", statistics, Statistics::frameRate)
                            .tags(tags)
                            .register(registry),
                    FunctionCounter.builder(PREFIX + "dropped.gops", statistics, Statistics::droppedGops)
                            .tags(tags)
                            .register(registry),
                    FunctionCounter.builder(PREFIX + "lost.segments", statistics, Statistics::lostSegments)
                            .tags(tags)
                            .register(registry),
                    FunctionCounter.builder(PREFIX + "reconnects", statistics, Statistics::reconnects)
                            .tags(tags)
                            .register(registry)));
            for (Statistics.State state : Statistics.State.values()) {
                meters.add(Gauge.builder(PREFIX + "state", statistics, now -> now.state() == state ? 1 : 0)
                        .tags(tags.and("state", Values.plain(state.name())))
                        .register(registry));
            }
            until.own(() -> meters.forEach(registry::remove));
        }
    }

    /** Adds gauges by their names, in the same way. */
    public static void gauges(
            Collection<?> registries,
            Map<String, Supplier<Number>> gauges,
            Map<String, String> labels,
            Resources until) {
        Tags tags = Tags.of(labels.entrySet().stream()
                .map(label -> io.micrometer.core.instrument.Tag.of(label.getKey(), label.getValue()))
                .toList());
        for (MeterRegistry registry : each(registries)) {
            gauges.forEach((name, value) -> {
                Meter meter = Gauge.builder(name, value).tags(tags).register(registry);
                until.own(() -> registry.remove(meter));
            });
        }
    }

    private static List<MeterRegistry> each(Collection<?> registries) {
        return registries.isEmpty()
                ? List.of(Metrics.globalRegistry)
                : registries.stream().map(MeterRegistry.class::cast).toList();
    }
}
