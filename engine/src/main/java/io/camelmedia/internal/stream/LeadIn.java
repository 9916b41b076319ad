package io.camelmedia.internal.stream;

/**
 * What comes before a period's zero, in microseconds: zero or less.
 *
 * @param firstShown the earliest frame, which is early only where an edit list hid the start of a copied track
 * @param firstDecoded the earliest decoding time, which B-frames and the priming of audio encoders make early
 */
public record LeadIn(long firstShown, long firstDecoded) {
    public static final LeadIn NONE = new LeadIn(0, 0);
}
