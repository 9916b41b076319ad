package io.camelmedia.ffmpeg.internal.http;

/** What becomes of a request's body. */
public interface BodyPolicy {
    /** It may have none. */
    BodyPolicy FORBIDDEN = received -> 0;

    /** It is dropped, or stored on a disk, or is somebody else's concern. */
    BodyPolicy UNCOUNTED = received -> 0;

    /** Returns how much memory the body takes once so many of its bytes have come. */
    long memory(long received);
}
