package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.select.TrackSelection;
import org.apache.camel.Exchange;

/** {@code ffmpeg:select}: keeps the named tracks. */
public final class SelectOperation implements Operation {
    public static final OperationType TYPE = new OperationType("select", OptionSet.of("tracks"), SelectOperation::new);

    private final Bodies bodies;
    private final TrackSelection selection;

    SelectOperation(OperationContext context) {
        bodies = new Bodies(context.jobs());
        selection = TrackSelection.parse(context.options().required("tracks", "v:0,a:eng"));
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = bodies.streamOf(exchange).select(selection);
        plan.input().staged("ffmpeg:select");
        exchange.getMessage().setBody(new StreamBody(plan));
    }
}
