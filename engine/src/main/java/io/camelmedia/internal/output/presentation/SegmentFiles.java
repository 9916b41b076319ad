package io.camelmedia.internal.output.presentation;

import java.util.List;

/**
 * Where a period's segments are, from the folder of their track. A segment's index is its place in its track's list, from 0.
 *
 * @param firstNumber that of the first segment in the window; a presentation counts from 1
 * @param prefix what the names of numbered files begin with
 * @param links one for each segment, where segments are made on request and not stored by number. Only HLS can list them
 * @param keys the path in the key sink of each segment's AES-128 key, or none
 */
public record SegmentFiles(int firstNumber, String prefix, List<String> links, List<String> keys) {
    public SegmentFiles {
        links = List.copyOf(links);
        keys = List.copyOf(keys);
    }

    public static SegmentFiles numbered(int firstNumber, String prefix, List<String> keys) {
        return new SegmentFiles(firstNumber, prefix, List.of(), keys);
    }

    public static SegmentFiles linked(int firstNumber, List<String> links) {
        return new SegmentFiles(firstNumber, "", links, List.of());
    }

    public String initSegment() {
        return prefix + Layout.INIT;
    }

    public String segment(int index, SegmentFormat format) {
        return links.isEmpty() ? prefix + Layout.segment(firstNumber + index, format) : links.get(index);
    }

    /** Returns the DASH template that gives the names of numbered segments. */
    public String template(SegmentFormat format) {
        return prefix + "$Number%05d$." + format.extension;
    }
}
