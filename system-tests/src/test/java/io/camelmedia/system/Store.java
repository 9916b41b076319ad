package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.azure.storage.blob.BlobClient;
import com.azure.storage.blob.BlobContainerClient;
import com.google.cloud.storage.Blob;
import com.google.cloud.storage.BlobId;
import com.google.cloud.storage.BlobInfo;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.StorageException;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.peers.FaultyProxy;
import io.camelmedia.peers.FaultyProxy.Fault;
import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;

/**
 * A new, empty bucket behind a proxy, with its client bound in a Camel context.
 *
 * @param read reads an object back, past the proxy
 * @param events "sent PATH" for each upload as it arrives, and "stored PATH" as its success is about to be reported
 */
record Store(String uri, Function<String, Stored> read, List<String> events, Resources resources)
        implements AutoCloseable {
    private static final AtomicInteger BUCKETS = new AtomicInteger();

    record Stored(ByteBuffer bytes, String contentType, String cacheControl, Map<String, String> metadata) {}

    static Store open(String kind, Clouds clouds, Rig rig, Supplier<Fault> faults) throws Exception {
        return open(kind, "bucket" + BUCKETS.incrementAndGet(), clouds, rig, faults);
    }

    static Store open(String kind, String bucket, Clouds clouds, Rig rig, Supplier<Fault> faults) throws Exception {
        Store draft = new Store(bucket, null, new CopyOnWriteArrayList<>(), new Resources());
        return switch (kind) {
            case "s3" -> draft.s3(clouds, rig, faults);
            case "azure" -> draft.azure(clouds, rig, faults);
            case "google" -> draft.google(rig, faults);
            default -> draft.http(rig, faults);
        };
    }

    private int proxy(int port, Supplier<Fault> faults) throws IOException {
        Function<FaultyProxy.Request, String> path =
                request -> URI.create(request.path()).getPath().split("/" + uri + "/", 2)[1];
        return resources
                .own(new FaultyProxy(
                        port,
                        Duration.ofMillis(5),
                        request -> {
                            if (!request.method().equals("PUT")) {
                                return Fault.NONE;
                            }
                            events.add("sent " + path.apply(request));
                            return faults.get();
                        },
                        request -> {
                            if (request.method().equals("PUT")) {
                                events.add("stored " + path.apply(request));
                            }
                        }))
                .port();
    }

    private Store s3(Clouds clouds, Rig rig, Supplier<Fault> faults) throws Exception {
        clouds.s3Folder(uri);
        S3Client direct = resources.own(Clouds.s3(clouds.s3Port(), ServerProcess.S3_SECRET_KEY));
        rig.context().getRegistry().bind("s3", Clouds.s3(proxy(clouds.s3Port(), faults), ServerProcess.S3_SECRET_KEY));
        return new Store(
                "aws2-s3://" + uri,
                path -> {
                    ResponseBytes<GetObjectResponse> object = direct.getObjectAsBytes(
                            request -> request.bucket(uri).key(path));
                    return new Stored(
                            object.asByteBuffer(),
                            object.response().contentType(),
                            object.response().cacheControl(),
                            object.response().metadata());
                },
                events,
                resources);
    }

    private Store azure(Clouds clouds, Rig rig, Supplier<Fault> faults) throws Exception {
        BlobContainerClient direct =
                Clouds.azure(clouds.azurePort(), Clouds.AZURE_KEY).createBlobContainer(uri);
        rig.context().getRegistry().bind("azure", Clouds.azure(proxy(clouds.azurePort(), faults), Clouds.AZURE_KEY));
        return new Store(
                "azure-storage-blob://" + Clouds.AZURE_ACCOUNT + "/" + uri,
                path -> {
                    BlobClient blob = direct.getBlobClient(path);
                    return new Stored(
                            blob.downloadContent().toByteBuffer(),
                            blob.getProperties().getContentType(),
                            blob.getProperties().getCacheControl(),
                            blob.getProperties().getMetadata());
                },
                events,
                resources);
    }

    /** The fake has no port, so its faults are injected into its client. It is not safe for threads. */
    private Store google(Rig rig, Supplier<Fault> faults) {
        Storage direct = Clouds.google();
        rig.context()
                .getRegistry()
                .bind(
                        "google",
                        Storage.class,
                        Proxy.newProxyInstance(
                                getClass().getClassLoader(),
                                new Class<?>[] {Storage.class},
                                (proxy, method, arguments) -> {
                                    String path = arguments != null && arguments[0] instanceof BlobInfo info
                                            ? info.getName()
                                            : null;
                                    if (path != null) {
                                        events.add("sent " + path);
                                        if (faults.get() != Fault.NONE) {
                                            throw new StorageException(503, "later");
                                        }
                                    }
                                    synchronized (direct) {
                                        try {
                                            Object result = method.invoke(direct, arguments);
                                            events.addAll(path == null ? List.of() : List.of("stored " + path));
                                            // Google gives every object a generation, and Camel reads none without.
                                            return result instanceof Blob blob && blob.getGeneration() == null
                                                    ? blob.toBuilder()
                                                            .setBlobId(BlobId.of(blob.getBucket(), blob.getName(), 1L))
                                                            .build()
                                                    : result;
                                        } catch (InvocationTargetException e) {
                                            throw e.getCause();
                                        }
                                    }
                                }));
        return new Store(
                "google-storage://" + uri,
                path -> {
                    Blob blob = direct.get(uri, path);
                    return new Stored(
                            ByteBuffer.wrap(blob.getContent()),
                            blob.getContentType(),
                            blob.getCacheControl(),
                            Objects.requireNonNullElse(blob.getMetadata(), Map.of()));
                },
                events,
                resources);
    }

    private Store http(Rig rig, Supplier<Fault> faults) throws IOException {
        Path folder = rig.file("site");
        FolderServer server = resources.own(new FolderServer(folder));
        return new Store(
                "http://127.0.0.1:" + proxy(server.port(), faults) + "/" + uri,
                path -> {
                    com.sun.net.httpserver.Headers headers = server.requests().get("PUT /" + uri + "/" + path);
                    Map<String, String> leaked = headers.keySet().stream()
                            .filter(name -> name.startsWith("Camel"))
                            .collect(Collectors.toMap(name -> name, headers::getFirst));
                    return new Stored(
                            bytes(folder.resolve(uri + "/" + path)),
                            headers.getFirst("Content-Type"),
                            headers.getFirst("Cache-Control"),
                            leaked);
                },
                events,
                resources);
    }

    static ByteBuffer bytes(Path file) {
        try {
            return ByteBuffer.wrap(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Checks that it holds just what a folder holds, with the right metadata, and that it arrived in a safe order. */
    void assertHolds(Path folder) {
        List<String> files = Rig.filesIn(folder);
        assertThat(events.stream().map(event -> event.split(" ", 2)[1]).distinct())
                .containsExactlyInAnyOrderElementsOf(files);
        assertThat(files).allSatisfy(path -> {
            boolean top = path.matches(".*/(master.m3u8|manifest.mpd|metadata.json)");
            assertThat(read.apply(path))
                    .isEqualTo(new Stored(
                            bytes(folder.resolve(path)),
                            contentType(path),
                            top ? "public, max-age=60" : "public, max-age=31536000, immutable",
                            Map.of()));
            assertThat(files)
                    .filteredOn(other -> rank(other) < rank(path))
                    .allSatisfy(earlier -> assertThat(events.indexOf("stored " + earlier))
                            .as("%s is stored before %s is sent", earlier, path)
                            .isBetween(0, events.indexOf("sent " + path)));
        });
    }

    private static int rank(String path) {
        return Stream.of("m3u8", "metadata.json", "manifest.mpd", "master.m3u8")
                .filter(path::endsWith)
                .mapToInt(List.of("m3u8", "metadata.json", "manifest.mpd", "master.m3u8")::indexOf)
                .max()
                .orElse(-1);
    }

    private static String contentType(String path) {
        return switch (path.substring(path.lastIndexOf('.') + 1)) {
            case "m3u8" -> "application/vnd.apple.mpegurl";
            case "mpd" -> "application/dash+xml";
            case "json" -> "application/json";
            default -> path.contains("/audio/") ? "audio/mp4" : "video/mp4";
        };
    }

    @Override
    public void close() {
        resources.close();
    }
}
