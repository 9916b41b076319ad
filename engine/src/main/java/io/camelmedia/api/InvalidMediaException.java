package io.camelmedia.api;

/** The input is at fault, so trying again with the same input and options cannot help. */
public final class InvalidMediaException extends MediaException {
    private static final long serialVersionUID = 1L;

    /** What is wrong with the input. */
    public enum Reason {
        /** It has no bytes, or nothing to play. */
        EMPTY,
        /** It is not audio or video in a container that is accepted. */
        NOT_MEDIA,
        /** It ends before its own header says that it should. */
        TRUNCATED,
        /** Too much of it cannot be read or decoded. */
        DAMAGED,
        /** It is over one of the configured limits. */
        LIMIT_EXCEEDED,
        /** It lacks a track that the route asks for. */
        MISSING_TRACK,
        /** It is valid, but the route cannot make the output from it. */
        UNSUPPORTED
    }

    private final Reason reason;

    public InvalidMediaException(Reason reason, String message) {
        super(message);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
