package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.Frame;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.RecordResult;
import io.camelmedia.api.SnapshotResult;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.stream.Input;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.TypeConversionException;
import org.apache.camel.support.TypeConverterSupport;
import org.jspecify.annotations.Nullable;

/**
 * Gives an error handler or an {@code onCompletion} the input's bytes after a terminal, whose result is by then the body.
 * A dead
 * letter channel that cannot store its body says so only in the log, and the consumer then treats the input as done.
 */
public final class ResultConverter extends TypeConverterSupport {
    private static final List<Class<?>> RESULTS = List.of(
            PackageResult.class,
            WriteResult.class,
            SnapshotResult.class,
            RecordResult.class,
            Frame.class,
            Frames.class);

    /** Marks the body that {@code ffmpeg:frames} leaves. */
    public interface Frames {}

    private ResultConverter() {}

    public static void install(CamelContext context) {
        ResultConverter converter = new ResultConverter();
        for (Class<?> result : RESULTS) {
            for (Class<?> bytes : List.of(InputStream.class, byte[].class, File.class)) {
                if (!(context.getTypeConverterRegistry().lookup(bytes).get(result) instanceof ResultConverter)) {
                    context.getTypeConverterRegistry().addTypeConverter(bytes, result, converter);
                }
            }
        }
    }

    static boolean isResult(@Nullable Object body) {
        return RESULTS.stream().anyMatch(type -> type.isInstance(body));
    }

    @Override
    public <T> @Nullable T convertTo(Class<T> type, @Nullable Exchange exchange, @Nullable Object value) {
        Input input = LastInput.inHandler(exchange)
                .filter(failed -> failed.source().original().isPresent())
                .orElse(null);
        if (input == null) {
            return null;
        }
        try {
            Object bytes = type == byte[].class
                    ? InputBytes.all(input)
                    : type == File.class ? InputBytes.file(input, exchange).toFile() : InputBytes.open(input, exchange);
            return type.isInstance(bytes) ? type.cast(bytes) : null;
        } catch (IOException e) {
            throw new TypeConversionException(value, type, e);
        }
    }
}
