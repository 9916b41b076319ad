package io.camelmedia.ndi.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.OutputException;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.StreamProducer;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.ndi.internal.runtime.Sender;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Sends each exchange's stream. A source with a fixed name is on the network for as long as its route runs. */
public final class NdiProducer extends StreamProducer {
    private final Template name;
    private final FormatSettings formats;
    private final @Nullable String groups;
    private final @Nullable String events;
    private final TerminalRunner runner;
    private volatile @Nullable NdiSender fixed;

    public NdiProducer(
            Endpoint endpoint, String name, FormatSettings formats, @Nullable String groups, @Nullable String events) {
        super(endpoint);
        this.formats = formats;
        this.name = new Template(endpoint.getCamelContext(), name);
        this.groups = groups;
        this.events = events;
        runner = new TerminalRunner(endpoint.getCamelContext());
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        fixed = name.dynamic() ? null : open(name.literalPrefix());
    }

    private NdiSender open(String chosen) {
        if (chosen.isBlank()) {
            throw new OutputException("The name of the NDI source is empty; check the expression after ndi:");
        }
        // NDI reserves these characters, and makes a file's name of the source's.
        return new NdiSender(
                getEndpoint().getCamelContext(),
                Values.printable(chosen.replaceAll("[\\\\/:*?\"<>|]", " ")),
                groups,
                events);
    }

    @Override
    protected void doStop() throws Exception {
        Optional.ofNullable(fixed).ifPresent(NdiSender::close);
        super.doStop();
    }

    @Override
    protected void run(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        String stream = StreamBody.name(exchange, plan);
        try (Resources held = new Resources()) {
            NdiSender ndiSender = Objects.requireNonNullElseGet(fixed, () -> held.own(open(name.evaluate(exchange))));
            Sender sender = ndiSender.take(held);
            String source = ndiSender.getStatus().source();
            runner.run(
                    exchange,
                    uncompressed(plan),
                    stream,
                    job -> new SendingTerminal(stream, source, sender, formats, job));
            exchange.getMessage().setHeader(Headers.SOURCE, source);
        }
    }

    /** Has the stream decoded, unless it is live and never was compressed. */
    private StreamPlan uncompressed(StreamPlan plan) {
        if (plan.transcode() == null
                && plan.live().isPresent()
                && plan.input().probe().container().format().equals("ndi")) {
            return plan;
        }
        TranscodeSpec spec = Objects.requireNonNullElse(plan.transcode(), TranscodeSpec.converting(true, true));
        TranscodeSpec.Video video = spec.video();
        if (video.codec() != null || video.ladder().copies() || spec.audio().codec() != null) {
            throw new MediaException(
                    "NDI has a compression of its own; remove videoCodec, audioCodec and any copied rung from ffmpeg:transcode");
        }
        String pixelFormat = PixelFormat.of(formats.colours()).inFfmpeg;
        return new StreamPlan(
                plan.name(),
                plan.input(),
                plan.selected(),
                new TranscodeSpec(
                        new TranscodeSpec.Video(
                                null,
                                video.ladder(),
                                null,
                                pixelFormat,
                                video.frameRate(),
                                null,
                                video.filter(),
                                video.processor(),
                                video.tuning()),
                        spec.audio(),
                        spec.start(),
                        spec.end()));
    }
}
