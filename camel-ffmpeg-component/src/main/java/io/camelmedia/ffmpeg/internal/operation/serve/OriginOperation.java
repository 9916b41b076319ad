package io.camelmedia.ffmpeg.internal.operation.serve;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.sink.EndpointSink;
import io.camelmedia.ffmpeg.internal.sink.StoreHeaders;
import io.camelmedia.internal.output.origin.Origin;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.camel.Exchange;

/** {@code ffmpeg:origin} as a step of a sink's route. As the sink itself, it is called directly. */
public final class OriginOperation implements Operation {
    public static final OperationType TYPE = new OperationType("origin", OptionSet.of(), OriginOperation::new);

    private final Supplier<Origin> origin;

    OriginOperation(OperationContext context) {
        origin = context.component().origin();
    }

    @Override
    public void process(Exchange exchange) {
        if (!(exchange.getProperty(EndpointSink.FILE) instanceof OutputFile file)) {
            throw new MediaException(
                    "ffmpeg:origin takes only the files of ffmpeg:package; write sink=ffmpeg:origin there");
        }
        if (exchange.getMessage().getHeader(StoreHeaders.EXPIRED) != null) {
            origin.get().delete(file.path());
        } else {
            origin.get()
                    .put(
                            file,
                            Payload.inMemory(
                                    Objects.requireNonNull(exchange.getMessage().getBody(byte[].class))));
        }
    }
}
