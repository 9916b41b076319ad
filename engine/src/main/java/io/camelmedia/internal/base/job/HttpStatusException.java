package io.camelmedia.internal.base.job;

import java.io.IOException;

/** A server answered with a status that is no success. */
public final class HttpStatusException extends IOException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public HttpStatusException(int status) {
        super("the server answered " + status);
        this.status = status;
    }

    /** {@link Retries} finds this by its name. */
    public int statusCode() {
        return status;
    }
}
