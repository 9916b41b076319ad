package io.camelmedia.internal.av;

/** An FFmpeg call failed. Callers that know the input or the option at fault rethrow it with that. */
public final class AvException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    AvException(String message) {
        super(message);
    }
}
