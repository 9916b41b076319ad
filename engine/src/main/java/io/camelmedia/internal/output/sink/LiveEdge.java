package io.camelmedia.internal.output.sink;

import org.jspecify.annotations.Nullable;

/**
 * How far a live media playlist has come, which is what a blocking request waits on.
 *
 * @param sequence the media sequence number of the segment that is not yet complete
 * @param parts how many parts of that are listed
 * @param hint the path of the part that it promises next, if any
 */
public record LiveEdge(long sequence, int parts, @Nullable String hint, int targetDuration, boolean ended) {
    /** Returns whether the playlist has a segment or, if the part is not negative, that part of it. */
    public boolean has(long segment, long part) {
        return ended || segment < sequence || (segment == sequence && part >= 0 && part < parts);
    }
}
