package io.camelmedia.api;

import org.jspecify.annotations.Nullable;

/** The output could not be stored. The input is untouched, and the job may succeed once the cause is gone. */
public final class OutputException extends MediaException {
    private static final long serialVersionUID = 1L;

    public OutputException(String message) {
        super(message);
    }

    public OutputException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
