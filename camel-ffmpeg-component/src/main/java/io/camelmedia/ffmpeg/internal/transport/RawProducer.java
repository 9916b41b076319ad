package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.output.push.RawOutput;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.stream.transport.RawSink;
import java.util.Locale;
import java.util.Objects;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;

/** Sends each exchange's stream as uncompressed frames, to a protocol that has a compression of its own. */
public abstract class RawProducer extends TransportProducer {
    private final String scheme;

    protected RawProducer(Endpoint endpoint, String scheme) {
        super(endpoint);
        this.scheme = scheme;
    }

    /** Returns where an exchange's stream goes. The resources are closed when it has been sent. */
    protected abstract RawSink open(Exchange exchange, Resources untilSent);

    @Override
    protected final void run(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        String name = StreamBody.name(exchange, plan);
        try (Resources held = new Resources()) {
            RawSink sink = open(exchange, held);
            runner.run(exchange, uncompressed(plan, sink.pixelFormat()), name, job -> new RawOutput(name, sink, job));
            exchange.getMessage().getHeaders().putAll(sink.headers());
        }
    }

    /** Has the stream decoded, unless it comes live from the same protocol. */
    private StreamPlan uncompressed(StreamPlan plan, String pixelFormat) {
        if (plan.transcode() == null
                && plan.live().isPresent()
                && plan.input().probe().container().format().equals(scheme)) {
            return plan;
        }
        TranscodeSpec spec = Objects.requireNonNullElse(plan.transcode(), TranscodeSpec.converting(true, true));
        TranscodeSpec.Video video = spec.video();
        if (video.codec() != null || video.ladder().copies() || spec.audio().codec() != null) {
            throw new MediaException(
                    scheme.toUpperCase(Locale.ROOT)
                            + " has a compression of its own; remove videoCodec, audioCodec and any copied rung from ffmpeg:transcode");
        }
        TranscodeSpec.Video raw = new TranscodeSpec.Video(
                null,
                video.ladder(),
                null,
                pixelFormat,
                video.frameRate(),
                null,
                video.filter(),
                video.processor(),
                video.tuning());
        return new StreamPlan(
                plan.name(),
                plan.input(),
                plan.selected(),
                new TranscodeSpec(raw, spec.audio(), spec.start(), spec.end()));
    }
}
