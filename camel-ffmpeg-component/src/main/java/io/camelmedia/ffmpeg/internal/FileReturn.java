package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.model.Causes;
import io.camelmedia.internal.model.Values;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.camel.Exchange;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.component.file.GenericFileEndpoint;
import org.apache.camel.component.file.GenericFileOnCompletion;
import org.apache.camel.component.file.GenericFileOperations;
import org.apache.camel.component.file.GenericFileProcessStrategy;
import org.apache.camel.spi.Synchronization;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a file back to its consumer when a stop cut its exchange off. The {@code file:} and FTP consumers know only success
 * and failure, and would move it to {@code moveFailed} with the files that are really bad.
 */
final class FileReturn<T> implements Synchronization {
    private static final Logger LOG = LoggerFactory.getLogger(FileReturn.class);

    private final GenericFileOnCompletion<T> usual;
    private final Predicate<Exchange> cutOff;
    private final GenericFileEndpoint<T> endpoint;
    private final GenericFileOperations<T> operations;
    private final GenericFileProcessStrategy<T> strategy;
    private final GenericFile<T> file;
    /** Where the consumer found the file, before any {@code preMove}. */
    private final String found;

    /** Camel's completion offers no way to what it works on but its fields. */
    @SuppressWarnings("unchecked")
    FileReturn(GenericFileOnCompletion<T> usual, Exchange exchange, Predicate<Exchange> cutOff)
            throws ReflectiveOperationException {
        this.usual = usual;
        this.cutOff = cutOff;
        endpoint = (GenericFileEndpoint<T>) field(usual, "endpoint");
        operations = (GenericFileOperations<T>) field(usual, "operations");
        strategy = (GenericFileProcessStrategy<T>) field(usual, "processStrategy");
        file = (GenericFile<T>) field(usual, "file");
        found = (String) field(usual, "absoluteFileName");
        if (moved()) {
            InputPaths.noteMove(exchange, file.getAbsoluteFilePath(), found);
        }
    }

    private static Object field(Object completion, String name) throws ReflectiveOperationException {
        Field field = GenericFileOnCompletion.class.getDeclaredField(name);
        field.setAccessible(true);
        return Objects.requireNonNull(field.get(completion));
    }

    private boolean moved() {
        return !found.equals(file.getAbsoluteFilePath());
    }

    @Override
    public void onComplete(Exchange exchange) {
        usual.onComplete(exchange);
    }

    @Override
    public void onFailure(Exchange exchange) {
        if (!cutOff.test(exchange)) {
            usual.onFailure(exchange);
            return;
        }
        try {
            // A newer upload may have taken its place.
            boolean back = !moved()
                    || (!operations.existsFile(found) && operations.renameFile(file.getAbsoluteFilePath(), found));
            strategy.abort(operations, endpoint, exchange, file);
            if (Boolean.TRUE.equals(endpoint.isIdempotent())) {
                endpoint.getIdempotentRepository()
                        .remove(Objects.toString(exchange.getProperty("CamelFileIdempotentKey"), found));
            }
            LOG.warn(
                    "{} was not finished when its route stopped; {}",
                    Values.printable(file.getAbsoluteFilePath()),
                    back ? "it will be taken again at the next start" : "move it back to have it taken again");
        } catch (Exception e) {
            LOG.warn(
                    "{} was not finished when its route stopped, and could not be given back: {}",
                    Values.printable(file.getAbsoluteFilePath()),
                    Causes.describe(e));
        } finally {
            endpoint.getInProgressRepository().remove(found);
        }
    }
}
