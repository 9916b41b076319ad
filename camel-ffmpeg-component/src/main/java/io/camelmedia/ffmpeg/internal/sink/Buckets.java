package io.camelmedia.ffmpeg.internal.sink;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.sink.OutputFile;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.support.DefaultExchange;

/** Names objects in buckets. Camel's components take a prefix for part of the bucket's name, or ignore it. */
final class Buckets {
    static final Map<Store, String> KEY_HEADERS = Map.of(
            Store.S3, "CamelAwsS3Key",
            Store.GOOGLE, "CamelGoogleCloudStorageObjectName",
            Store.AZURE, "CamelAzureStorageBlobBlobName");
    private static final Map<Store, String> BUCKET_HEADERS = Map.of(
            Store.S3, "CamelAwsS3OverrideBucketName",
            Store.GOOGLE, "CamelGoogleCloudStorageOverrideBucketName");

    private static final String S3_UTILS = "org.apache.camel.component.aws2.s3.utils.AWS2S3Utils";
    private static final String KEY_PROPERTY = "CamelMediaObjectKey";
    private static final String KEY_EXPRESSION = "${exchangeProperty." + KEY_PROPERTY + "}";

    private Buckets() {}

    /** Returns the URI of the bucket alone, or of Azure's account and container. */
    static SinkUri root(Store store, SinkUri uri) {
        String path =
                Arrays.stream(uri.path().split("/", -1)).limit(depth(store)).collect(Collectors.joining("/"));
        return new SinkUri(uri.scheme(), path, uri.without("prefix").options());
    }

    private static int depth(Store store) {
        return store == Store.AZURE ? 2 : 1;
    }

    /** Returns the rest of the path and then the option {@code prefix}, with a closing slash, or nothing. */
    static String prefix(Store store, SinkUri uri) {
        return Stream.concat(Arrays.stream(uri.path().split("/", -1)).skip(depth(store)), uri.option("prefix").stream())
                .flatMap(part -> Arrays.stream(decode(part).split("/", -1)))
                .filter(part -> !part.isEmpty())
                .map(part -> part + "/")
                .collect(Collectors.joining());
    }

    private static String decode(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }

    /** Returns the prefix, or throws if the URI names no bucket or no folder inside it. */
    static String checkedPrefix(String option, Store store, SinkUri uri) {
        if (uri.path().matches(store == Store.AZURE ? "(/.*|[^/]*//.*)?" : "(/.*)?")) {
            throw new IllegalArgumentException(option + " names no bucket; write " + uri.scheme() + "://"
                    + (store == Store.AZURE ? "account/container" : "bucket") + "/folder");
        }
        String written = uri.path().substring(root(store, uri).path().length())
                + uri.option("prefix").orElse("");
        if (written.contains("${") || written.contains("$simple{")) {
            throw new IllegalArgumentException("The prefix in " + option
                    + " is the same for every job, so it takes no expression; put that part in name");
        }
        String prefix = prefix(store, uri);
        if (!prefix.isEmpty()) {
            Names.fault(prefix.substring(0, prefix.length() - 1)).ifPresent(fault -> {
                throw new IllegalArgumentException(
                        "'" + Values.printable(prefix) + "' cannot be the prefix in " + option + ": " + fault);
            });
        }
        return prefix;
    }

    /** Makes an exchange reach its object through an endpoint, which in a sink's route may still have a prefix. */
    static void address(Store store, Endpoint endpoint, Exchange exchange) {
        Message message = exchange.getMessage();
        String header = Objects.requireNonNull(KEY_HEADERS.get(store));
        // Without its key the request fails, which is the safe outcome if what follows does.
        if (!(message.removeHeader(header) instanceof String name)) {
            return;
        }
        SinkUri uri = SinkUri.parse(endpoint.getEndpointUri());
        String key = prefix(store, uri) + name;
        String bucketHeader = BUCKET_HEADERS.get(store);
        if (bucketHeader != null && uri.path().contains("/")) {
            message.getHeaders()
                    .putIfAbsent(bucketHeader, root(store, uri).path().replaceFirst("^arn:.*:", ""));
        }
        // A key that the sink's route has set is its author's, and may be meant as an expression.
        boolean ours = exchange.getProperty(EndpointSink.FILE) instanceof OutputFile file
                && (name.contains(file.job()) || name.contains(file.path()));
        if (store == Store.S3 && ours && key.contains("{") && evaluatesKeys(endpoint, header)) {
            // What an expression yields is not evaluated again.
            exchange.setProperty(KEY_PROPERTY, key);
            key = KEY_EXPRESSION;
        }
        message.setHeader(header, key);
    }

    /** Older versions of camel-aws2-s3 read the key as a Simple expression. Fixes are backported, so we ask. */
    private static boolean evaluatesKeys(Endpoint endpoint, String header) {
        Exchange probe = new DefaultExchange(endpoint.getCamelContext());
        probe.getMessage().setHeader(header, KEY_EXPRESSION);
        probe.setProperty(KEY_PROPERTY, "evaluated");
        try {
            Class<?> utils = endpoint.getCamelContext().getClassResolver().resolveMandatoryClass(S3_UTILS);
            Object component = Objects.requireNonNull(Store.named(endpoint.getCamelContext(), Store.scheme(endpoint)));
            Class<?> settings =
                    component.getClass().getMethod("getConfiguration").getReturnType();
            return !KEY_EXPRESSION.equals(utils.getMethod("determineKey", Exchange.class, settings)
                    .invoke(null, probe, settings.getConstructor().newInstance()));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "this version of camel-aws2-s3 might read the name as an expression; choose a name with no braces");
        }
    }
}
