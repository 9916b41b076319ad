package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.job.HttpStatusException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.component.file.FileEndpoint;
import org.apache.camel.component.file.GenericFileEndpoint;
import org.apache.camel.component.file.GenericFileOperationFailedException;
import org.jspecify.annotations.Nullable;

/** One file's passage through one storage endpoint, with what that component needs beyond headers. */
final class Delivery {
    /** The exchange property that marks an exchange, and its copies, as a file for a sink. */
    static final String MARK = "CamelMediaOutputFile";

    private final Endpoint endpoint;
    private final @Nullable Store store;
    private final @Nullable Object body;
    private final Map<String, Object> headers;
    private @Nullable Path partial;
    private @Nullable String remotePartial;
    private @Nullable InputStream upload;

    /** Prepares an exchange that is about to be sent to a store. */
    Delivery(Endpoint endpoint, Exchange exchange) {
        this.endpoint = endpoint;
        store = Store.of(endpoint);
        Message message = exchange.getMessage();
        body = message.getBody();
        headers = new HashMap<>(message.getHeaders());
        if (SinkEndpoints.original(endpoint) instanceof GenericFileEndpoint<?> folder
                && folder.getFileName() == null
                && headers.get(Exchange.FILE_NAME) instanceof String name) {
            // Camel's own temporary names delete the old file before the rename, which a player could notice.
            String hidden = RemoteFolder.hidden(name);
            if (folder instanceof FileEndpoint files) {
                partial = files.getFile().toPath().resolve(hidden);
            } else {
                remotePartial = hidden;
            }
            message.setHeader(Exchange.FILE_NAME, hidden);
        }
        if (store == Store.HTTP) {
            PassCacheControl.allow(endpoint, exchange);
        }
        if (store != null && store.bucket()) {
            Buckets.address(store, endpoint, exchange);
        }
        if (store == Store.GOOGLE && !headers.containsKey(StoreHeaders.EXPIRED)) {
            try {
                upload = GoogleUploads.prepare(endpoint, message);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    static boolean isStore(Endpoint endpoint) {
        return Store.of(endpoint) != null;
    }

    /** Completes what the store left undone, and puts the file back in the exchange for the next store of a route. */
    void finish(Exchange exchange) {
        Message message = exchange.getMessage();
        try {
            if (exchange.getException() == null) {
                complete(message);
            } else if (remotePartial != null
                    && exchange.getException() instanceof GenericFileOperationFailedException failure) {
                exchange.setException(RemoteFolder.translate(failure));
            }
        } catch (IOException | RuntimeException e) {
            exchange.setException(e);
        } finally {
            TempFiles.delete(partial);
            org.apache.camel.util.IOHelper.close(upload);
        }
        message.setBody(body);
        message.getHeaders().clear();
        message.getHeaders().putAll(headers);
    }

    private void completeRemote(String hidden) throws IOException {
        RemoteFolder folder = new RemoteFolder(endpoint);
        String name = String.valueOf(headers.get(Exchange.FILE_NAME));
        if (headers.containsKey(StoreHeaders.EXPIRED)) {
            folder.delete(hidden);
            folder.delete(name);
        } else if (store == Store.FTP && !RemoteFolder.binary(endpoint)) {
            folder.delete(hidden);
            throw new IllegalStateException(RemoteFolder.NOT_BINARY);
        } else {
            folder.move(hidden, name);
        }
    }

    private void complete(Message reply) throws IOException {
        if (remotePartial != null) {
            completeRemote(remotePartial);
        }
        if (partial != null) {
            String name = String.valueOf(headers.get(Exchange.FILE_NAME));
            Path target = partial.resolveSibling(name.substring(name.lastIndexOf('/') + 1));
            if (headers.containsKey(StoreHeaders.EXPIRED)) {
                Files.deleteIfExists(target);
            } else {
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            }
        }
        // An endpoint that is told not to throw on an error status still has not stored the file.
        if (reply.getHeader(Exchange.HTTP_RESPONSE_CODE) instanceof Integer status && status >= 300) {
            throw new HttpStatusException(status);
        }
    }
}
