package io.camelmedia.app.internal.cli;

/** The command, its options or its routes are wrong, so no job was started. */
final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UsageException(String message) {
        super(message);
    }

    UsageException(Throwable cause) {
        super(cause);
    }
}
