package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Causes;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.component.file.FileComponent;
import org.apache.camel.component.file.GenericFile;
import org.apache.camel.component.file.GenericFileEndpoint;
import org.apache.camel.component.file.GenericFileOperationFailedException;
import org.apache.camel.component.file.GenericFileOperations;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder on an FTP or SFTP server. Camel's producer can neither read nor delete, and removes a file before it replaces
 * it, so this uses the endpoint's connections directly. A failure that may pass is an {@link IOException}.
 */
final class RemoteFolder {
    static final String NOT_BINARY = "FTP's text mode would corrupt the media; set binary=true on the ftp: endpoint";

    private static final Logger LOG = LoggerFactory.getLogger(RemoteFolder.class);
    private static final AtomicBoolean WARNED = new AtomicBoolean();
    /** JSch has one class of exception for these and for a lost connection. */
    private static final Pattern SSH_REFUSAL =
            Pattern.compile("(?i)auth ?(fail|cancel)|authentication|host ?key|private ?key|negotiation|cannot read");

    private static final int FTP_NOT_LOGGED_IN = 530;

    private final GenericFileEndpoint<?> endpoint;
    private final String root;

    RemoteFolder(Endpoint target) {
        endpoint = (GenericFileEndpoint<?>) SinkEndpoints.original(target);
        String directory = endpoint.getConfiguration().getDirectory();
        root = directory == null || directory.isEmpty() || directory.endsWith("/")
                ? Objects.toString(directory, "")
                : directory + "/";
    }

    static SinkUri withDefaults(Store store, SinkUri uri) {
        // The job does the retrying, and does not repeat a wrong password.
        SinkUri common = uri.withDefault("maximumReconnectAttempts", "0").withDefault("stepwise", "false");
        return store == Store.SFTP
                ? common
                : common.withDefault("binary", "true")
                        .withDefault("passiveMode", "true")
                        .withDefault("ftpClient.controlEncoding", "UTF-8");
    }

    static boolean binary(Endpoint endpoint) {
        return SinkEndpoints.setting(endpoint, "isBinary").equals("true");
    }

    /** Returns a name beside a file's own, which no manifest has and no other upload. */
    static String hidden(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1) + "." + UUID.randomUUID() + ".part";
    }

    /** Stores a {@code byte[]} or a file under a hidden name, and then renames it. */
    void put(String path, Object body) throws IOException {
        String partial = root + hidden(path);
        Exchange exchange = endpoint.createExchange();
        exchange.getMessage().setBody(body);
        connected(server -> {
            int slash = partial.lastIndexOf('/');
            if (slash > 0 && endpoint.isAutoCreate()) {
                // This also fails when another upload has just made the folder, so only the upload decides.
                server.buildDirectory(partial.substring(0, slash), partial.startsWith("/"));
            }
            try {
                if (!server.storeFile(partial, exchange, -1)) {
                    throw refusal(server, "the server did not take it");
                }
                return replace(server, partial, root + path);
            } catch (RuntimeException e) {
                discard(server, partial, e);
                throw e;
            }
        });
    }

    /** Renames a file that Camel's producer has stored. */
    void move(String from, String to) throws IOException {
        connected(server -> {
            try {
                return replace(server, root + from, root + to);
            } catch (RuntimeException e) {
                discard(server, root + from, e);
                throw e;
            }
        });
    }

    private static void discard(GenericFileOperations<?> server, String partial, RuntimeException failure) {
        try {
            server.deleteFile(partial);
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
    }

    private boolean replace(GenericFileOperations<?> server, String partial, String target) {
        if (Thread.currentThread().isInterrupted()) {
            // The job has given up on this request, and may since have stored a newer file.
            throw new IllegalStateException("the request was abandoned");
        }
        try {
            rename(server, partial, target);
        } catch (GenericFileOperationFailedException e) {
            if (passing(e)) {
                throw e;
            }
            swap(server, partial, target, e);
        }
        return true;
    }

    /** For a server that will not rename over a file. The old one is kept until the new one is in its place. */
    private void swap(
            GenericFileOperations<?> server,
            String partial,
            String target,
            GenericFileOperationFailedException refused) {
        String old = hidden(target);
        try {
            rename(server, target, old);
        } catch (GenericFileOperationFailedException e) {
            throw passing(e) ? e : refused;
        }
        try {
            rename(server, partial, target);
        } catch (GenericFileOperationFailedException e) {
            rename(server, old, target);
            throw e;
        }
        server.deleteFile(old);
        if (!WARNED.getAndSet(true)) {
            LOG.warn(
                    "{} cannot rename one file over another, so a file is absent for a moment while it is replaced, which a player of a live stream may notice",
                    SinkEndpoints.place(endpoint));
        }
    }

    private static void rename(GenericFileOperations<?> server, String from, String to) {
        if (!server.renameFile(from, to)) {
            throw refusal(server, "the server did not rename it");
        }
    }

    /** Returns nothing if there is no such file. */
    Optional<byte[]> read(String path) throws IOException {
        GenericFile<Object> file = new GenericFile<>();
        Exchange exchange = endpoint.createExchange();
        exchange.setProperty(FileComponent.FILE_EXCHANGE_FILE, file);
        return connected(server -> {
            try {
                if (!server.retrieveFile(root + path, exchange, -1)) {
                    throw refusal(server, "the server did not send it");
                }
                return Optional.of((byte[]) file.getBody());
            } catch (GenericFileOperationFailedException e) {
                if (passing(e)) {
                    throw e;
                }
                return Optional.empty();
            }
        });
    }

    /** Returns whether there was such a file. */
    boolean delete(String path) throws IOException {
        return connected(server -> {
            try {
                if (!server.deleteFile(root + path)) {
                    throw refusal(server, "the server did not delete it");
                }
                return true;
            } catch (GenericFileOperationFailedException e) {
                if (passing(e) || server.existsFile(root + path)) {
                    throw e;
                }
                return false;
            }
        });
    }

    private <T> T connected(Function<GenericFileOperations<?>, T> request) throws IOException {
        RemoteConnections connections = RemoteConnections.of(endpoint.getCamelContext());
        GenericFileOperations<?> server = null;
        try {
            server = connections.take(endpoint);
            T result = request.apply(server);
            if (!Reflection.require(endpoint, "isDisconnect").equals(true)) {
                connections.keep(endpoint, server);
                server = null;
            }
            return result;
        } catch (GenericFileOperationFailedException e) {
            Exception failure = translate(e);
            if (failure instanceof IOException passing) {
                throw passing;
            }
            throw (RuntimeException) failure;
        } finally {
            if (server != null) {
                RemoteConnections.close(server);
            }
        }
    }

    /** Where an FTP request only returns false, the server's last reply says why. */
    private static GenericFileOperationFailedException refusal(GenericFileOperations<?> server, String what) {
        return Reflection.call(server, "getClient")
                .map(client -> new GenericFileOperationFailedException(
                        (Integer) Reflection.require(client, "getReplyCode"),
                        String.valueOf(Reflection.call(client, "getReplyString").orElse("")),
                        what))
                .orElseGet(() -> new GenericFileOperationFailedException(what));
    }

    /** Returns the failure without its cause, in which FTP's codes would be taken for HTTP's: here it is 4xx that may pass. */
    static Exception translate(GenericFileOperationFailedException failure) {
        boolean answered = failure.getCause() == null && failure.getCode() >= 400;
        String why = answered
                ? "the server answered "
                        + String.valueOf(failure.getReason())
                                .strip()
                                .lines()
                                .findFirst()
                                .orElse("")
                                .replaceFirst(" Error writing file .*", "")
                : Causes.describe(failure);
        if (passing(failure)) {
            return new IOException(why);
        }
        boolean login = failure.getCode() == FTP_NOT_LOGGED_IN || why.startsWith("Auth ");
        return new IllegalStateException(why
                + (login
                        ? "; check the user, and the password or key"
                        : "; check the sink's options, and that its user may write in that folder"));
    }

    private static boolean passing(GenericFileOperationFailedException failure) {
        List<Throwable> chain = Causes.chain(failure);
        if (chain.stream()
                .anyMatch(cause -> cause instanceof FileNotFoundException
                        || (cause instanceof SSLHandshakeException
                                && cause.getCause() instanceof GeneralSecurityException))) {
            return false;
        }
        return failure.getCode() / 100 == 4
                || chain.stream()
                        .anyMatch(cause -> cause instanceof IOException
                                || (cause.getClass().getSimpleName().startsWith("JSch")
                                        && !SSH_REFUSAL
                                                .matcher(String.valueOf(cause.getMessage()))
                                                .find()));
    }
}
