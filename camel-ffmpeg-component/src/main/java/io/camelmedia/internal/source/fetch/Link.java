package io.camelmedia.internal.source.fetch;

import java.net.URI;

/**
 * A resource, or a range of its bytes.
 *
 * @param length -1 for all that follows the offset
 */
public record Link(URI uri, long offset, long length) {
    public static Link whole(URI uri) {
        return new Link(uri, 0, -1);
    }
}
