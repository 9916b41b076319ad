package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Values;
import java.io.File;
import java.util.List;
import java.util.Set;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.component.file.FileEndpoint;
import org.apache.camel.spi.InterceptSendToEndpoint;

/** Resolves a sink's URI, with the defaults that suit publishing where the component's own do not. */
public final class SinkEndpoints {
    /** The stores, as users write them. */
    public static final String STORES =
            "file:, s3://, gs://, azure-storage-blob://, http://, https://, sftp://, ftp:// or ftps://";
    /** These hand each file to the user's own code, and return when that has. */
    private static final Set<String> OWN_CODE = Set.of("direct", "mock", "bean", "class");
    /** These return before anything is stored, so a manifest could name a file that never arrives. */
    private static final Set<String> QUEUES = Set.of("seda", "disruptor");

    private SinkEndpoints() {}

    /** Returns whether a scheme is that of a store, and not of a route or of something that is no sink. */
    public static boolean isStore(String scheme) {
        return Store.usually(Values.plain(scheme)).isPresent();
    }

    /** Returns a store's URI for users to read: with its prefix and a closing slash, and with no user or options. */
    public static String shown(String text) {
        SinkUri uri = SinkUri.parse(text);
        Store store = Store.usually(Values.plain(uri.scheme())).orElse(null);
        if (store != null && store.bucket()) {
            return uri.scheme() + "://" + Buckets.root(store, uri).path() + "/" + Buckets.prefix(store, uri);
        }
        String base = Secrets.redact(text.split("[?#]", 2)[0]);
        return base.endsWith("/") ? base : base + "/";
    }

    /** Returns where a sink's files go, or throws if they could not be stored there correctly. */
    public static SinkAddress address(CamelContext context, String option, String text) {
        if (!text.contains(":") || text.startsWith("ref:")) {
            return bean(context, option, text.replaceFirst("^ref:(//)?", ""));
        }
        SinkUri written = SinkUri.parse(text);
        boolean named = Store.named(context, written.scheme()) != null;
        String scheme = named ? written.scheme() : Values.plain(written.scheme());
        Store store = Store.of(context, scheme).orElse(null);
        if (store == null) {
            checkRoute(option, written);
            return new SinkAddress(context.getEndpoint(text), "");
        }
        SinkUri uri = new SinkUri(named ? scheme : store.camelsName(scheme), written.path(), written.options());
        if (context.getComponent(uri.scheme()) == null) {
            throw new IllegalArgumentException(
                    option + " needs Camel's component for " + scheme + ":; add " + store.artifact + " to the project");
        }
        checkOptions(option, store, uri);
        SinkAddress address = switch (store) {
            case FILE -> new SinkAddress(context.getEndpoint(uri.scheme() + text.substring(text.indexOf(':'))), "");
            case HTTP -> HttpQueries.resolve(context, option, uri.text());
            case FTP, SFTP ->
                new SinkAddress(
                        context.getEndpoint(
                                RemoteFolder.withDefaults(store, uri).text()),
                        "");
            case S3, GOOGLE, AZURE -> {
                String prefix = Buckets.checkedPrefix(option, store, uri);
                yield new SinkAddress(bucket(context, store, Buckets.root(store, uri)), prefix);
            }
        };
        checkSettings(option, store, address.endpoint());
        return address;
    }

    private static SinkAddress bean(CamelContext context, String option, String name) {
        Endpoint bean = context.getRegistry().lookupByNameAndType(name, Endpoint.class);
        if (bean == null) {
            throw Values.invalid(option, name, "write a Camel endpoint, such as file:" + name);
        }
        Endpoint endpoint = context.getEndpoint(name);
        SinkUri uri = SinkUri.parse(endpoint.getEndpointUri());
        Store store = Store.of(endpoint);
        if (store != null) {
            checkOptions(option, store, uri);
            checkSettings(option, store, endpoint);
        } else if (Store.named(context, uri.scheme()) != null) {
            // An endpoint with no component is the user's own code.
            checkRoute(option, uri);
        }
        return new SinkAddress(endpoint, "");
    }

    private static void checkRoute(String option, SinkUri uri) {
        String scheme = uri.scheme();
        if (QUEUES.contains(scheme)) {
            if (!uri.option("waitForTaskToComplete").orElse("").equals("Always")) {
                throw new IllegalArgumentException(option + " must say when a file is stored, and " + scheme
                        + ": does not; use direct:, which is already called in parallel");
            }
        } else if (!OWN_CODE.contains(scheme)
                && !(scheme.equals("ffmpeg") && uri.path().equals("origin"))) {
            throw new IllegalArgumentException(option + " cannot store files through " + Values.printable(scheme)
                    + ":; use " + STORES + ", ffmpeg:origin, or a direct: route that stores each file itself");
        }
    }

    /** Refuses the options that would give every file one name, or do something other than store it. */
    private static void checkOptions(String option, Store store, SinkUri uri) {
        List<String> forbidden = switch (store) {
            case FILE -> List.of("fileName", "flatten", "fileExist", "doneFileName", "charset");
            case FTP, SFTP ->
                List.of(
                        "fileName",
                        "flatten",
                        "fileExist",
                        "doneFileName",
                        "charset",
                        "checksumFileAlgorithm",
                        "localWorkDirectory",
                        "streamDownload",
                        "ftpClient");
            case S3 -> List.of("keyName", "fileName", "operation", "streamingUploadMode");
            case GOOGLE -> List.of("objectName", "operation");
            case AZURE -> List.of("blobName");
            case HTTP -> List.of();
        };
        for (String name : forbidden) {
            boolean replaces = store.remoteFolder() && name.equals("fileExist");
            if (uri.option(name)
                    .filter(value -> !(replaces && value.matches("(?i)Override|TryRename")))
                    .isPresent()) {
                throw new IllegalArgumentException(option + " cannot have the option " + name
                        + ", since the packager names and stores each file; to put them in a folder, add it to the path of "
                        + option + ", or set name");
            }
        }
    }

    /** Refuses what may also have come from the component. */
    private static void checkSettings(String option, Store store, Endpoint endpoint) {
        if (store == Store.GOOGLE && !setting(endpoint, "getObjectName").isEmpty()) {
            throw new IllegalArgumentException(
                    option + " would store every file as one object; remove objectName from its component");
        }
        if (store == Store.FTP && !RemoteFolder.binary(endpoint)) {
            throw new IllegalArgumentException(option + ": " + RemoteFolder.NOT_BINARY);
        }
    }

    /** Returns a property of an endpoint's configuration as text, which is empty if it has none. */
    static String setting(Endpoint endpoint, String getter) {
        return Reflection.call(original(endpoint), "getConfiguration")
                .flatMap(configuration -> Reflection.call(configuration, getter))
                .map(String::valueOf)
                .orElse("");
    }

    /** Returns the endpoint itself, where a route's interceptor has wrapped it. */
    static Endpoint original(Endpoint endpoint) {
        return endpoint instanceof InterceptSendToEndpoint wrapper ? original(wrapper.getOriginalEndpoint()) : endpoint;
    }

    private static Endpoint bucket(CamelContext context, Store store, SinkUri uri) {
        try {
            // A misspelt bucket should be an error, and Google's component would create it.
            return context.getEndpoint(
                    (store == Store.GOOGLE ? uri.withDefault("autoCreateBucket", "false") : uri).text());
        } catch (RuntimeException e) {
            if (store == Store.S3 && Causes.describe(e).contains("useDefaultCredentialsProvider")) {
                // Neither the URI nor the component has credentials, so they are found as by any AWS tool.
                return context.getEndpoint(
                        uri.withDefault("useDefaultCredentialsProvider", "true").text());
            }
            throw e;
        }
    }

    /** Returns what two endpoints that store in the same place have in common, ending in a slash. */
    public static String place(Endpoint endpoint) {
        String place = endpoint instanceof FileEndpoint files
                ? files.getFile()
                        .toPath()
                        .toAbsolutePath()
                        .normalize()
                        .toString()
                        .replace(File.separatorChar, '/')
                : Secrets.redact(endpoint.getEndpointBaseUri()).split("\\?", 2)[0];
        return place.endsWith("/") ? place : place + "/";
    }
}
