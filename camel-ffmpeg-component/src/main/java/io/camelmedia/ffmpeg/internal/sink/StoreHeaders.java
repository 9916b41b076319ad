package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.sink.OutputFile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The headers that tell each of Camel's storage components a file's name, type and cache lifetime. */
public final class StoreHeaders {
    static final String CACHE_CONTROL = "Cache-Control";

    public static final String EXPIRED = "CamelMediaExpired";
    private static final String AZURE_HEADERS_CLASS = "com.azure.storage.blob.models.BlobHttpHeaders";

    private StoreHeaders() {}

    private static Map<String, Object> naming(OutputFile file) {
        Map<String, Object> headers = new HashMap<>();
        put(headers, file.job(), "CamelMediaName");
        put(
                headers,
                file.path(),
                Exchange.FILE_NAME,
                "CamelAwsS3Key",
                "CamelGoogleCloudStorageObjectName",
                "CamelAzureStorageBlobBlobName");
        put(headers, Names.encode(file.path()), Exchange.HTTP_PATH);
        return headers;
    }

    static Map<String, Object> of(OutputFile file, long size, @Nullable Class<?> azureHeaders) {
        Map<String, Object> headers = naming(file);
        put(
                headers,
                file.contentType(),
                Exchange.CONTENT_TYPE,
                "CamelAwsS3ContentType",
                "CamelGoogleCloudStorageContentType",
                "CamelAzureStorageBlobContentType");
        // "ContentControl" is the S3 component's own spelling.
        put(
                headers,
                file.cacheControl(),
                CACHE_CONTROL,
                "CamelAwsS3ContentControl",
                "CamelGoogleCloudStorageCacheControl",
                "CamelAzureStorageBlobCacheControl");
        put(
                headers,
                size,
                Exchange.CONTENT_LENGTH,
                "CamelAwsS3ContentLength",
                "CamelGoogleCloudStorageContentLength",
                "CamelAzureStorageBlobBlobUploadSize");
        put(headers, "PUT", Exchange.HTTP_METHOD);
        // Left to itself, the Azure producer lists containers and reports success.
        put(headers, "uploadBlockBlob", "CamelAzureStorageBlobOperation");
        if (azureHeaders != null) {
            put(headers, azure(azureHeaders, file), "CamelAzureStorageBlobHttpHeaders");
        }
        return headers;
    }

    /** Returns the headers that make each store delete the file. */
    static Map<String, Object> toDelete(OutputFile file) {
        Map<String, Object> headers = request(file, "DELETE", "deleteObject", "deleteBlob");
        headers.put(EXPIRED, true);
        return headers;
    }

    static Map<String, Object> toRead(OutputFile file) {
        return request(file, "GET", "getObject", "getBlob");
    }

    private static Map<String, Object> request(OutputFile file, String http, String object, String blob) {
        Map<String, Object> headers = naming(file);
        put(headers, http, Exchange.HTTP_METHOD);
        put(headers, object, "CamelAwsS3Operation", "CamelGoogleCloudStorageOperation");
        put(headers, blob, "CamelAzureStorageBlobOperation");
        return headers;
    }

    /** Returns the SDK's class that the Azure producer takes a type and cache lifetime in, if it is on the class path. */
    static @Nullable Class<?> azureHeaders(CamelContext context) {
        return context.getClassResolver().resolveClass(AZURE_HEADERS_CLASS);
    }

    private static Object azure(Class<?> type, OutputFile file) {
        try {
            Object headers = type.getConstructor().newInstance();
            Reflection.require(headers, "setContentType", file.contentType());
            return Reflection.require(headers, "setCacheControl", file.cacheControl());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void put(Map<String, Object> headers, Object value, String... names) {
        Arrays.stream(names).forEach(name -> headers.put(name, value));
    }
}
