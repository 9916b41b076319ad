package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.Input;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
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
final class FileRestorer<T> implements Synchronization {
    private static final String PROPERTY = "CamelMediaFileReturn";
    private static final Logger LOG = LoggerFactory.getLogger(FileRestorer.class);

    private final GenericFileOnCompletion<T> usual;
    private final Predicate<Exchange> cutOff;
    private final GenericFileEndpoint<T> endpoint;
    private final GenericFileOperations<T> operations;
    private final GenericFileProcessStrategy<T> strategy;
    private final GenericFile<T> file;
    /** Where the consumer found the file, before any {@code preMove}. */
    private final String found;

    private boolean cancelled;
    private boolean ended;

    /** Camel's completion offers no way to what it works on but its fields. */
    @SuppressWarnings("unchecked")
    FileRestorer(GenericFileOnCompletion<T> usual, Exchange exchange, Predicate<Exchange> cutOff)
            throws ReflectiveOperationException {
        this.usual = usual;
        this.cutOff = cutOff;
        endpoint = (GenericFileEndpoint<T>) field(usual, "endpoint");
        operations = (GenericFileOperations<T>) field(usual, "operations");
        strategy = (GenericFileProcessStrategy<T>) field(usual, "processStrategy");
        file = (GenericFile<T>) field(usual, "file");
        found = (String) field(usual, "absoluteFileName");
        exchange.setProperty(PROPERTY, this);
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

    /** Has the file of an exchange, or of the one that it was copied from, offered again. It returns whether it will be. */
    static boolean giveBack(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof FileRestorer<?> taken && taken.cancel(exchange);
    }

    private synchronized boolean cancel(Exchange exchange) {
        boolean first = !cancelled;
        cancelled = true;
        return !ended || !first || restore(exchange);
    }

    /** Behind {@code wireTap}, the consumer has already moved or deleted the file, which the job still has open. */
    private boolean restore(Exchange exchange) {
        Input input = LastInput.of(exchange)
                .filter(last -> file.getFile() instanceof File && last.cameFrom(InputPaths.ofPolled(file, exchange)))
                .map(LastInput::input)
                .orElse(null);
        if (input == null) {
            return false;
        }
        Path target = Path.of(found);
        Path partial = target.resolveSibling(".camel-media-" + UUID.randomUUID() + ".part");
        try (InputBytes bytes = InputBytes.open(input, null)) {
            if (!Files.exists(target)) {
                Files.copy(bytes, partial);
                Files.move(partial, target);
            }
            forget(exchange);
            LOG.warn("{} was not finished when its route stopped; it has been put back", Values.printable(found));
            return true;
        } catch (IOException | MediaException e) {
            LOG.warn("{} could not be put back: {}", Values.printable(found), Causes.describe(e));
            return false;
        } finally {
            TempFiles.delete(partial);
        }
    }

    private void forget(Exchange exchange) {
        if (Boolean.TRUE.equals(endpoint.isIdempotent())) {
            endpoint.getIdempotentRepository()
                    .remove(Objects.toString(exchange.getProperty("CamelFileIdempotentKey"), found));
        }
    }

    @Override
    public synchronized void onComplete(Exchange exchange) {
        ended = true;
        if (cancelled) {
            abort(exchange);
        } else {
            usual.onComplete(exchange);
        }
    }

    @Override
    public synchronized void onFailure(Exchange exchange) {
        ended = true;
        cancelled |= cutOff.test(exchange);
        if (cancelled) {
            abort(exchange);
        } else {
            usual.onFailure(exchange);
        }
    }

    private void abort(Exchange exchange) {
        try {
            // A newer upload may have taken its place.
            boolean back = !moved()
                    || (!operations.existsFile(found) && operations.renameFile(file.getAbsoluteFilePath(), found));
            strategy.abort(operations, endpoint, exchange, file);
            forget(exchange);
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
