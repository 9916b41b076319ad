package io.camelmedia.ffmpeg.internal.operation;

import io.camelmedia.api.Playback;
import io.camelmedia.ffmpeg.internal.Results;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.origin.Origin;
import io.camelmedia.internal.stream.fanout.Channels;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;

/**
 * What the endpoints of one component share.
 *
 * @param template sends to sinks and other endpoints
 * @param originOf gives the origin that an endpoint stands for, or null
 */
public record ComponentState(
        Channels channels,
        Map<String, Playback> playbacks,
        DerivedNames derivedNames,
        Results results,
        Scheduler timer,
        Supplier<ProducerTemplate> template,
        Supplier<Origin> origin,
        Function<Endpoint, @Nullable Origin> originOf) {}
