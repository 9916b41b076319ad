package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.fanout.Statistics;
import org.apache.camel.Exchange;

/** An operation that can begin a route. */
public interface RouteSource {
    /** Notes that its route has started. The resources are closed when that stops. */
    default void started(Statistics statistics, Resources untilStop) {}

    /**
     * Waits for a stream, and makes it the exchange's body.
     *
     * @param again whether this consumer has had a live stream before
     */
    StreamPlan open(Exchange exchange, Statistics statistics, boolean again);
}
