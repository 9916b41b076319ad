package io.camelmedia.internal.source.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.TimeRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingSourceTest {
    @Test
    void aRangeHasTheFingerprintThatCheckpointsOfVersionOneKnowItBy(@TempDir Path folder) throws IOException {
        Path hour = Files.createDirectories(folder.resolve("cam/20260301/14"));
        Path first = Files.writeString(hour.resolve("20260301T143000.000Z_60000_1a2b3c4d.mp4"), "media");
        Path second = Files.writeString(hour.resolve("20260301T143100.000Z_2000_1a2b3c4d.ts"), "media");
        TimeRange range = new TimeRange(1_772_375_410_000_000L, 1_772_375_470_000_000L);

        RecordingSource source = new RecordingSource(new Catalog(folder).stream("cam"), range, Limits.USUAL);

        assertThat(source.fingerprint())
                .isEqualTo(
                        Digests.of(
                                "Range[from=1772375410000000, until=1772375470000000][Piece[path=" + first
                                        + ", start=1772375400000000, end=1772375460000000, open=false, format=1a2b3c4d, container=MP4]"
                                        + ", Piece[path=" + second
                                        + ", start=1772375460000000, end=1772375462000000, open=false, format=1a2b3c4d, container=TS]]"));
    }
}
