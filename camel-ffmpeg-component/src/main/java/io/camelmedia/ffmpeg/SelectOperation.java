package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.select.TrackSelection;
import org.apache.camel.Exchange;

/** {@code ffmpeg:select}: keeps the named tracks. */
final class SelectOperation implements Operation {
    private final Bodies bodies;
    private final TrackSelection selection;

    SelectOperation(FfmpegEndpoint endpoint) {
        bodies = new Bodies(endpoint.jobs());
        selection = TrackSelection.parse(endpoint.required(endpoint.getCommon().getTracks(), "tracks", "v:0,a:eng"));
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = bodies.streamOf(exchange).select(selection);
        plan.input().staged("ffmpeg:select");
        exchange.getMessage().setBody(new StreamBody(plan));
    }
}
