package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Causes;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.Endpoint;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stands between the {@code google-storage:} producer and its client, for our files alone. That producer stores an
 * object's content type as its Cache-Control, and takes two buffers of 15 MB and several requests for each upload,
 * however small. No header or option changes either.
 */
final class GoogleUploads implements InvocationHandler {
    private static final Logger LOG = LoggerFactory.getLogger(GoogleUploads.class);
    private static final String CACHE_CONTROL_HEADER = "CamelGoogleCloudStorageCacheControl";
    private static final int BUFFER_BYTES = 1 << 20;

    private final Object client;

    /** The body that tells our files from the endpoint's other traffic. */
    private static final class Upload extends FilterInputStream {
        final String cacheControl;
        final byte @Nullable [] bytes;

        Upload(InputStream content, byte @Nullable [] bytes, String cacheControl) {
            super(content);
            this.bytes = bytes;
            this.cacheControl = cacheControl;
        }
    }

    private GoogleUploads(Object client) {
        this.client = client;
    }

    /** Prepares a message for the endpoint, and returns what to close once it has been sent. */
    static @Nullable InputStream prepare(Endpoint endpoint, Message message) throws IOException {
        Object body = message.getBody();
        if (!(message.getHeader(CACHE_CONTROL_HEADER) instanceof String cacheControl) || !install(endpoint)) {
            return null;
        }
        Upload upload = body instanceof byte[] bytes
                ? new Upload(new ByteArrayInputStream(bytes), bytes, cacheControl)
                : body instanceof File file ? new Upload(new FileInputStream(file), null, cacheControl) : null;
        if (upload != null) {
            message.setBody(upload);
        }
        return upload;
    }

    private static synchronized boolean install(Endpoint endpoint) {
        try {
            Field field = endpoint.getClass().getDeclaredField("storageClient");
            field.setAccessible(true);
            Object client = field.get(endpoint);
            if (!(Proxy.isProxyClass(client.getClass())
                    && Proxy.getInvocationHandler(client) instanceof GoogleUploads)) {
                field.set(
                        endpoint,
                        Proxy.newProxyInstance(
                                field.getType().getClassLoader(),
                                new Class<?>[] {field.getType()},
                                new GoogleUploads(client)));
            }
            return true;
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.warn(
                    "This version of camel-google-storage is not one that we know, so check the Cache-Control of what it stores: {}",
                    Causes.describe(e));
            return false;
        }
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        if (method.getName().equals("createFrom") && arguments != null && arguments[1] instanceof Upload upload) {
            Object builder = Reflection.require(
                    Reflection.require(arguments[0], "toBuilder"), "setCacheControl", upload.cacheControl);
            Object info = Reflection.require(Reflection.require(builder, "setMetadata", Map.of()), "build");
            return upload.bytes != null
                    ? Reflection.require(client, "create", info, upload.bytes)
                    : Reflection.require(client, "createFrom", info, upload, BUFFER_BYTES);
        }
        try {
            return method.invoke(client, arguments);
        } catch (InvocationTargetException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        }
    }
}
