package io.camelmedia.ndi.internal;

import io.camelmedia.api.OutputException;
import io.camelmedia.ffmpeg.internal.transport.RawProducer;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.transport.RawSink;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Sends each exchange's stream. A source with a fixed name is on the network for as long as its route runs. */
public final class NdiProducer extends RawProducer {
    private final String name;
    private final Function<Exchange, String> names;
    private final FormatSettings formats;
    private final @Nullable String groups;
    private final @Nullable String events;
    private volatile @Nullable NdiSender fixed;

    public NdiProducer(
            Endpoint endpoint, String name, FormatSettings formats, @Nullable String groups, @Nullable String events) {
        super(endpoint, "ndi");
        this.formats = formats;
        this.name = name;
        names = expression(name);
        this.groups = groups;
        this.events = events;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        fixed = isConstant(name) ? sender(name) : null;
    }

    private NdiSender sender(String chosen) {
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
    protected RawSink open(Exchange exchange, Resources untilSent) {
        NdiSender sender = Objects.requireNonNullElseGet(fixed, () -> untilSent.own(sender(names.apply(exchange))));
        return new NdiSink(sender.getStatus().source(), sender.acquire(untilSent), formats);
    }
}
