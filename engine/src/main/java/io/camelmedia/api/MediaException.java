package io.camelmedia.api;

import org.jspecify.annotations.Nullable;

/** A media step failed. The message names the input and the cause, and says what to do. */
public class MediaException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public MediaException(String message) {
        super(message);
    }

    public MediaException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
