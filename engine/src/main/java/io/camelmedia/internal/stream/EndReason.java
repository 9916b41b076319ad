package io.camelmedia.internal.stream;

/** How a live stream came to its end. */
public enum EndReason {
    /** Its source is done, or has stayed away too long. Outputs are closed for good. */
    COMPLETE,
    /** A route stopped or failed. Outputs are left so that the stream can go on when it runs again. */
    SUSPENDED
}
