package io.camelmedia.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.stream.TrackRange;
import io.camelmedia.testing.Mutations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What earlier releases have left in queues, sinks and folders is read with nothing lost. */
class StoredFormatsTest {
    private static final Path FORMATS = Path.of("src/test/resources/formats");

    @Test
    void tasksOfVersionOne() throws IOException {
        assertThat(Files.readAllLines(FORMATS.resolve("tasks-1.jsonl")))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(Json.write(Task.parse(line))).isEqualTo(line));
    }

    @Test
    void resultsOfVersionOne() throws IOException {
        assertThat(Files.readAllLines(FORMATS.resolve("results-1.jsonl")))
                .isNotEmpty()
                .allSatisfy(line ->
                        assertThat(Json.write(Result.parse(line).orElseThrow())).isEqualTo(line));
    }

    @Test
    void aMistypedCheckpointYieldsNothingThatItDidNotHold(@TempDir Path folder) throws Exception {
        String whole = Files.readString(FORMATS.resolve("checkpoint-1"));
        Mutations.ofText(whole, 300, mutant -> {
            Files.writeString(folder.resolve("0656584a8a20a340ba560f2ad6cbfb68.checkpoint"), mutant);
            try (Checkpoint checkpoint = new Checkpoint(folder, "out/film/", "job")) {
                assertThat(checkpoint.stored("video-720p"))
                        .allSatisfy(stored -> assertThat(whole).contains(Json.write(stored)));
            }
        });
    }

    @Test
    void aCheckpointOfVersionOne(@TempDir Path folder) throws IOException {
        Files.copy(FORMATS.resolve("checkpoint-1"), folder.resolve("0656584a8a20a340ba560f2ad6cbfb68.checkpoint"));

        try (Checkpoint checkpoint = new Checkpoint(folder, "out/film/", "job")) {
            assertThat(checkpoint.head().layout().leadIn().firstDecoded()).isEqualTo(-80_000);
            // The fourth was acknowledged before the third.
            assertThat(checkpoint.stored("video-720p"))
                    .hasSize(2)
                    .last()
                    .isEqualTo(new StoredSegment(
                            "video-720p",
                            2,
                            new TrackRange(4_000_000, 8_000_000),
                            new Segment(367_200, 360_000, 900),
                            List.of(new IFrame(367_200, 2, 0, 300))));
        }
    }
}
