package io.camelmedia.internal.source.fetch;

import java.net.URI;

/**
 * A resource, or a range of its bytes.
 *
 * @param length -1 for all that follows the offset
 */
public record ResourceRange(URI uri, long offset, long length) {
    public static ResourceRange whole(URI uri) {
        return new ResourceRange(uri, 0, -1);
    }
}
