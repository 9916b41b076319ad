package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.stream.InputPath;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.component.file.GenericFile;
import org.jspecify.annotations.Nullable;

/** Finds where an input came from, in what Camel's consumers say of it. */
public final class InputPaths {
    private static final String MOVED = "CamelMediaMovedFile";
    private static final List<Store> STORES = List.of(
            new Store("aws2-s3", "CamelAwsS3Key", "CamelAwsS3BucketName"),
            new Store("google-storage", "CamelGoogleCloudStorageObjectName", "CamelGoogleCloudStorageBucketName"),
            new Store("azure-storage-blob", "CamelAzureStorageBlobBlobName", "CamelAzureStorageBlobContainerName"));

    /** The headers in which a cloud's consumer names an object. */
    private record Store(String scheme, String key, String bucket) {}

    /** A file that {@code preMove} has taken out of its folder. */
    private record MovedFile(String now, String before) {}

    private InputPaths() {}

    /** Notes where a consumer found a file that it has since moved. */
    static void noteMove(Exchange exchange, String now, String before) {
        exchange.setProperty(MOVED, new MovedFile(now, before));
    }

    /**
     * Returns the path of a source. A URL's query is left out, since a signature differs each time.
     *
     * @param file the local file, if it is one
     * @param root the folder that a local file is relative to
     */
    public static InputPath ofSource(URI url, @Nullable Path file, @Nullable Path root) {
        String path = file != null ? whole(file) : Objects.toString(url.getPath(), "");
        String host = file != null ? "" : "//" + url.getHost() + ":" + url.getPort();
        String below = below(file == null ? "/" : root == null ? "" : whole(root), folderOf(path));
        String name = Urls.fileName(url);
        // A manifest with a name that says nothing is named after its folder.
        String parent = path.endsWith("/" + name) ? below : folderOf(below.replaceFirst("/$", ""));
        return new InputPath(host + folderOf(path), parent + name);
    }

    /** Returns the path of a body, or nothing if it is bytes with no name. */
    static Optional<InputPath> of(@Nullable Object body, @Nullable Path file, @Nullable Exchange exchange) {
        if (body instanceof GenericFile<?> polled) {
            return Optional.of(ofPolled(polled, exchange));
        }
        Optional<InputPath> stated = exchange == null ? Optional.empty() : ofHeaders(exchange, file);
        return file == null ? stated : stated.or(() -> Optional.of(located("", whole(file), "", whole(file))));
    }

    static InputPath ofPolled(GenericFile<?> file, @Nullable Exchange exchange) {
        String now = file.getAbsoluteFilePath();
        String before =
                exchange != null && exchange.getProperty(MOVED) instanceof MovedFile moved && moved.now.equals(now)
                        ? moved.before
                        : null;
        String root = Objects.toString(file.getEndpointPath(), "");
        if (file.getFile() instanceof File local) {
            // Camel's own path for it has a slash where the name has a backslash.
            String real = whole(local.toPath());
            return located("", before == null ? real : whole(Path.of(before)), whole(Path.of(root)), real);
        }
        String host = "//" + Reflection.call(file, "getHostname").orElse("");
        return located(host, rooted(before == null ? now : before), rooted(root), rooted(now));
    }

    /** Headers count for a file only if they describe that very file. */
    private static Optional<InputPath> ofHeaders(Exchange exchange, @Nullable Path file) {
        Message message = exchange.getMessage();
        String name = Objects.toString(message.getHeader(Exchange.FILE_NAME, String.class), "")
                .replace('\\', '/');
        if (exchange.getProperty(Exchange.FILE_EXCHANGE_FILE) instanceof GenericFile<?> polled
                && (file == null
                        ? name.equals(polled.getFileName().replace('\\', '/'))
                        : whole(file).equals(whole(Path.of(polled.getAbsoluteFilePath()))))) {
            return Optional.of(ofPolled(polled, exchange));
        }
        if (file != null) {
            String whole = whole(file);
            return Optional.of(whole)
                    .filter(path -> !name.isEmpty() && path.endsWith("/" + name))
                    .map(path -> new InputPath(folderOf(path), name));
        }
        Optional<Store> store = STORES.stream()
                .filter(cloud -> message.getHeader(cloud.key) != null)
                .findFirst();
        String key = store.map(cloud -> message.getHeader(cloud.key, String.class))
                .orElse("")
                .replace('\\', '/');
        // A file name that the route has given an object renames it, and leaves it in its folder.
        String relative = name.isEmpty() ? key : name.contains("/") ? name : folderOf(key) + name;
        return Optional.of(relative)
                .filter(path -> !path.isEmpty())
                .map(path -> InputPath.in(
                        store.map(cloud -> bucket(cloud, exchange)).orElseGet(() -> folderOfSent(message, name)),
                        path));
    }

    private static String bucket(Store store, Exchange exchange) {
        String named = exchange.getMessage().getHeader(store.bucket, String.class);
        Endpoint from = exchange.getFromEndpoint();
        return named == null && from != null
                ? Secrets.redact(from.getEndpointBaseUri()).split("\\?", 2)[0]
                : store.scheme + "://" + named;
    }

    /** A file that has come through a broker has only its headers left. */
    private static String folderOfSent(Message message, String name) {
        String whole = Objects.toString(message.getHeader("CamelFileAbsolutePath", String.class), "")
                .replace('\\', '/');
        return whole.endsWith("/" + name) ? whole.substring(0, whole.length() - name.length() - 1) : "";
    }

    private static InputPath located(String host, String found, String root, String now) {
        String folder = folderOf(found);
        return new InputPath(host + folder, below(root, folder) + now.substring(now.lastIndexOf('/') + 1));
    }

    private static String below(String root, String folder) {
        String top = root.endsWith("/") ? root : root + "/";
        return !root.isEmpty() && folder.startsWith(top) ? folder.substring(top.length()) : "";
    }

    private static String folderOf(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    private static String rooted(String remote) {
        return remote.startsWith("/") ? remote : "/" + remote;
    }

    private static String whole(Path path) {
        return path.toAbsolutePath().normalize().toString().replace(File.separatorChar, '/');
    }
}
