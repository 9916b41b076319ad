package io.camelmedia.internal.process;

import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Track;
import java.util.List;
import java.util.ServiceLoader;

/** The engine's view of a {@link MediaStream}. */
public interface PlannedStream extends MediaStream {
    StreamPlan plan();

    /** Makes the streams that Java code hands to a route, so that Camel can tell when an exchange is copied. */
    interface Factory {
        Factory INSTALLED = ServiceLoader.load(Factory.class, Factory.class.getClassLoader())
                .findFirst()
                .orElse(plan -> () -> plan);

        PlannedStream create(StreamPlan plan);
    }

    static PlannedStream of(StreamPlan plan) {
        return Factory.INSTALLED.create(plan);
    }

    @Override
    default String name() {
        return plan().name();
    }

    @Override
    default MediaInfo info() {
        return plan().info();
    }

    @Override
    default List<Track> tracks() {
        return plan().streams().stream().map(plan().input().probe()::track).toList();
    }

    @Override
    default boolean live() {
        return plan().live().isPresent();
    }
}
