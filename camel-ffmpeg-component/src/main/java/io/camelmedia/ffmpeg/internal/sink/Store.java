package io.camelmedia.ffmpeg.internal.sink;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.component.file.FileEndpoint;
import org.jspecify.annotations.Nullable;

/** The Camel components through which we know how to store, read and delete a file. */
enum Store {
    FILE("camel-file", "FileComponent", "file"),
    S3("camel-aws2-s3", "AWS2S3Component", "aws2-s3", "s3"),
    GOOGLE("camel-google-storage", "GoogleCloudStorageComponent", "google-storage", "gs"),
    AZURE("camel-azure-storage-blob", "BlobComponent", "azure-storage-blob"),
    HTTP("camel-http", "HttpComponent", "http", "https"),
    FTP("camel-ftp", "FtpComponent", "ftp", "ftps"),
    SFTP("camel-ftp", "SftpComponent", "sftp");

    final String artifact;
    private final String componentClass;

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<String> schemes;

    Store(String artifact, String componentClass, String... schemes) {
        this.artifact = artifact;
        this.componentClass = componentClass;
        this.schemes = List.of(schemes);
    }

    /** Returns the store behind a scheme, which may be a user's own name for a component. */
    static Optional<Store> of(CamelContext context, String scheme) {
        Component component = named(context, scheme);
        if (component == null) {
            return usually(scheme);
        }
        List<String> classes = Stream.<Class<?>>iterate(component.getClass(), Objects::nonNull, Class::getSuperclass)
                .map(Class::getSimpleName)
                .toList();
        return Arrays.stream(values())
                .filter(store -> classes.contains(store.componentClass))
                .findFirst()
                .or(() ->
                        usually(scheme).filter(store -> store.camelsName(scheme).equals(scheme)));
    }

    /** Returns the store that a scheme means unless the user has said otherwise. */
    static Optional<Store> usually(String scheme) {
        return Arrays.stream(values())
                .filter(store -> store.schemes.contains(scheme))
                .findFirst();
    }

    /** Returns null for an endpoint that is no store. */
    static @Nullable Store of(Endpoint endpoint) {
        return endpoint instanceof FileEndpoint
                ? FILE
                : of(endpoint.getCamelContext(), scheme(endpoint)).orElse(null);
    }

    static String scheme(Endpoint endpoint) {
        return endpoint.getEndpointUri().split(":", 2)[0];
    }

    /** Returns the component that already goes by a name. */
    static @Nullable Component named(CamelContext context, String scheme) {
        Component component = context.hasComponent(scheme);
        return component != null ? component : context.getRegistry().lookupByNameAndType(scheme, Component.class);
    }

    /** Returns Camel's scheme for the short one that the cloud's own tools use. */
    String camelsName(String scheme) {
        return bucket() ? schemes.get(0) : scheme;
    }

    boolean bucket() {
        return this == S3 || this == GOOGLE || this == AZURE;
    }

    boolean remoteFolder() {
        return this == FTP || this == SFTP;
    }
}
