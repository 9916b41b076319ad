package io.camelmedia.srt.internal;

import io.camelmedia.ffmpeg.internal.transport.MpegTsClientProducer;
import io.camelmedia.internal.stream.transport.Dialer;
import io.camelmedia.srt.internal.socket.SrtConnection;
import java.util.function.Function;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** Sends each exchange's stream to one peer, with a stream id that may depend on the exchange. */
public final class SrtClientProducer extends MpegTsClientProducer<SrtConnection> {
    private final SrtSettings srt;
    private final @Nullable Function<Exchange, String> streamId;

    public SrtClientProducer(Endpoint endpoint, SrtSettings srt) {
        super(endpoint, srt.transport(), new SrtEvents(srt.target()), srt.retryFor());
        this.srt = srt;
        String text = srt.socket().streamId();
        streamId = text == null ? null : expression(text);
    }

    @Override
    protected Dialer<SrtConnection> dialer(Exchange exchange) {
        return new SrtDialer(
                srt.target(), srt.socket().withStreamId(streamId == null ? null : streamId.apply(exchange)));
    }
}
