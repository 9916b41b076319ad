package io.camelmedia.internal.catalog;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The contents of the files that were used last. The bound is in keyframes, since a file may have one or thousands. */
final class ContentsCache {
    /** A path and its entry take about as much memory as this many keyframes. */
    private static final int OVERHEAD = 16;

    private final Map<Path, RecordingReader.Contents> known = new LinkedHashMap<>(16, 0.75f, true);
    private final long mostKeyframes;
    private long held;

    ContentsCache(long mostKeyframes) {
        this.mostKeyframes = mostKeyframes;
    }

    synchronized RecordingReader.@Nullable Contents get(Path file) {
        return known.get(file);
    }

    synchronized void put(Path file, RecordingReader.Contents contents) {
        if (known.putIfAbsent(file, contents) == null) {
            held += weight(contents);
        }
        for (Iterator<RecordingReader.Contents> oldest = known.values().iterator();
                held > mostKeyframes;
                oldest.remove()) {
            held -= weight(oldest.next());
        }
    }

    private static int weight(RecordingReader.Contents contents) {
        return OVERHEAD + contents.keyframes().size();
    }
}
