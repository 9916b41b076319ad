package io.camelmedia.internal.output.segments;

/**
 * Decides where one track's segments begin. Its answers follow from the times that it is given and from nothing else.
 * Times are microseconds.
 */
public interface CutRule {
    /** Takes each packet in decoding order, and returns whether it ends one segment and begins the next. */
    boolean cutsBefore(long time, long decodeTime, boolean keyframe);

    /** Returns the length under which a last segment joins the one before it. Each cut is held back for that long. */
    default long shortestTail() {
        return 0;
    }

    /** Is told that no more packets come, before the last segment is made. */
    default void end() {}
}
