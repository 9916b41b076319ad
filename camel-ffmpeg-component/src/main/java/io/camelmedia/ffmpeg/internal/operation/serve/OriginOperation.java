package io.camelmedia.ffmpeg.internal.operation.serve;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.FfmpegComponent;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.sink.EndpointSink;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import java.util.Objects;
import org.apache.camel.Exchange;

/** {@code ffmpeg:origin} as a step of a sink's route. As the sink itself, it is called directly. */
public final class OriginOperation implements Operation {
    private final FfmpegComponent component;

    public OriginOperation(FfmpegEndpoint endpoint) {
        component = endpoint.getComponent();
    }

    @Override
    public void process(Exchange exchange) {
        if (!(exchange.getProperty(EndpointSink.FILE) instanceof OutputFile file)) {
            throw new MediaException(
                    "ffmpeg:origin takes only the files of ffmpeg:package; write sink=ffmpeg:origin there");
        }
        if (exchange.getMessage().getHeader(FfmpegConstants.EXPIRED) != null) {
            component.origin().delete(file.path());
        } else {
            component
                    .origin()
                    .put(
                            file,
                            Payload.inMemory(
                                    Objects.requireNonNull(exchange.getMessage().getBody(byte[].class))));
        }
    }
}
