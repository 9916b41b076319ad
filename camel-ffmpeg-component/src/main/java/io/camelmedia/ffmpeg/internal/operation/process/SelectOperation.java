package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.select.TrackSelection;
import org.apache.camel.Exchange;

/** {@code ffmpeg:select}: keeps the named tracks. */
public final class SelectOperation implements Operation {
    private final Bodies bodies;
    private final TrackSelection selection;

    public SelectOperation(FfmpegEndpoint endpoint) {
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
