package io.camelmedia.ffmpeg.internal.sink;

import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;

/**
 * A sink's endpoint, and the parts of its URI that Camel would ignore or change, which go with each request instead.
 *
 * @param prefix the folder in a bucket, with its closing slash, or nothing
 * @param query that of an HTTP sink as it was written, or nothing
 * @param uploadMethod the method with which an HTTP sink takes a file
 */
public record SinkAddress(Endpoint endpoint, String prefix, String query, String uploadMethod) {

    SinkAddress(Endpoint endpoint, String prefix) {
        this(endpoint, prefix, "", "PUT");
    }

    /** Returns what two sinks that store in the same place have in common, ending in a slash. */
    public String place() {
        return SinkEndpoints.place(endpoint) + prefix;
    }

    /** Adds those parts to the headers of a request, and returns them. */
    Map<String, Object> complete(Map<String, Object> headers) {
        Buckets.KEY_HEADERS.values().forEach(name -> headers.computeIfPresent(name, (same, key) -> prefix + key));
        headers.replace(Exchange.HTTP_METHOD, "PUT", uploadMethod);
        if (!query.isEmpty()) {
            headers.put(Exchange.HTTP_RAW_QUERY, query);
        }
        return headers;
    }

    @Override
    public String toString() {
        return place();
    }
}
