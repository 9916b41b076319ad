package io.camelmedia.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ContentsCacheTest {
    private final ContentsCache known = new ContentsCache(1000);

    private void put(String file, int keyframes) {
        known.put(Path.of(file), new RecordingReader.Contents(Collections.nCopies(keyframes, 0L), 0));
    }

    @Test
    void theFileThatWasUsedLongestAgoMakesRoom() {
        put("a", 400);
        put("b", 400);
        put("a", 400);
        put("c", 400);

        assertThat(Stream.of("a", "b", "c").filter(file -> known.get(Path.of(file)) != null))
                .containsExactly("a", "c");
    }
}
