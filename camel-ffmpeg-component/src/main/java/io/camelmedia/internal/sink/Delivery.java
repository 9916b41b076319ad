package io.camelmedia.internal.sink;

import io.camelmedia.internal.job.HttpStatusException;
import io.camelmedia.internal.scratch.Leftovers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.component.file.FileEndpoint;
import org.jspecify.annotations.Nullable;

/** One file's passage through one storage endpoint, with what that component needs beyond headers. */
final class Delivery {
    /** The exchange property that marks an exchange, and its copies, as a file for a sink. */
    static final String MARK = "CamelMediaOutputFile";

    private static final Set<String> STORES =
            Set.of("file", "aws2-s3", "google-storage", "azure-storage-blob", "http", "https");

    private final @Nullable Object body;
    private final Map<String, Object> headers;
    private @Nullable Path partial;
    private @Nullable InputStream upload;

    /** Prepares an exchange that is about to be sent to a store. */
    Delivery(Endpoint endpoint, Exchange exchange) {

        Message message = exchange.getMessage();
        body = message.getBody();
        headers = new HashMap<>(message.getHeaders());
        if (endpoint instanceof FileEndpoint files
                && files.getFileName() == null
                && headers.get(Exchange.FILE_NAME) instanceof String name) {
            // Camel's own temporary names delete the old file before the rename, which a player could notice.
            String hidden = name.substring(0, name.lastIndexOf('/') + 1) + "." + UUID.randomUUID() + ".part";
            partial = files.getFile().toPath().resolve(hidden);
            message.setHeader(Exchange.FILE_NAME, hidden);
        }
        if (scheme(endpoint).startsWith("http")) {
            PassCacheControl.allow(endpoint, exchange);
        }
        if (scheme(endpoint).equals("google-storage") && !headers.containsKey(StoreHeaders.EXPIRED)) {
            try {
                upload = GoogleUploads.prepare(endpoint, message);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    static String scheme(Endpoint endpoint) {
        return endpoint.getEndpointUri().split(":", 2)[0];
    }

    static boolean isStore(Endpoint endpoint) {
        return endpoint instanceof FileEndpoint || STORES.contains(scheme(endpoint));
    }

    /** Completes what the store left undone, and puts the file back in the exchange for the next store of a route. */
    void finish(Exchange exchange) {
        Message message = exchange.getMessage();
        try {
            if (exchange.getException() == null) {
                complete(message);
            }
        } catch (IOException | RuntimeException e) {
            exchange.setException(e);
        } finally {
            Leftovers.delete(partial);
            org.apache.camel.util.IOHelper.close(upload);
        }
        message.setBody(body);
        message.getHeaders().clear();
        message.getHeaders().putAll(headers);
    }

    private void complete(Message reply) throws IOException {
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
