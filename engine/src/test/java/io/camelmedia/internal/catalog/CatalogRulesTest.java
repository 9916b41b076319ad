package io.camelmedia.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.api.RecordedEvent;
import io.camelmedia.api.RecordedFile;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.recordings.Recordings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogRulesTest {
    @Property(seed = "1", tries = 300)
    void aTimeIsTheSameHoweverItIsWritten(
            @ForAll @LongRange(min = 1, max = 9_000_000_000_000L) long millis,
            @ForAll @IntRange(min = -12, max = 12) int hours) {
        ZoneOffset zone = ZoneOffset.ofHours(hours);
        OffsetDateTime time = Instant.ofEpochMilli(millis).atOffset(zone);

        assertThat(Stream.of(
                                time,
                                time.toString().replace('+', ' '),
                                time.toLocalDateTime(),
                                java.math.BigDecimal.valueOf(millis, 3))
                        .map(text -> Timestamps.parse("start", text.toString(), zone)))
                .containsOnly(millis * 1000, Timestamps.ofStamp(Timestamps.stamp(millis * 1000)));
    }

    @Property(seed = "1", tries = 500)
    void aNameIsRefusedOrIsOneFolderInside(@ForAll String name) {
        Catalog catalog = new Catalog(Path.of("nowhere"));
        Throwable refusal = catchThrowable(
                () -> assertThat(catalog.stream(name).folder().normalize().getParent())
                        .isEqualTo(catalog.root()));

        assertThat(refusal == null || refusal instanceof IllegalArgumentException)
                .as("%s", refusal)
                .isTrue();
    }

    @Property(seed = "1", tries = 300)
    void noBytesMakeAWholeLengthBeyondTheFile(@ForAll byte[] bytes, @ForAll RecordingFormat container)
            throws IOException {
        FileSource file = FileSource.spool("bytes", new ByteArrayInputStream(bytes), Limits.USUAL, () -> {});
        file.acquire();

        assertThat(container.wholeLength(file)).isBetween(0L, (long) bytes.length);
        file.release();
    }

    @Test
    void theLayoutOfVersionOneIsReadAndALaterOneIsRefused(@TempDir Path folder) throws IOException {
        CatalogFiles.write(folder.resolve("catalog.json"), "{\"version\":1}");
        CatalogFiles.write(
                folder.resolve("live%2Fcam%201/20260301/14/20260301T143000.250Z_60000_1a2b3c4d.mp4"), "media");
        String event = "1772375410000-1772375420000-0a0b0c0d";
        CatalogFiles.write(
                folder.resolve("live%2Fcam%201/events/" + event + ".json"),
                "{\"id\":\"" + event
                        + "\",\"start\":\"2026-03-01T14:30:10Z\",\"end\":\"2026-03-01T14:30:20Z\",\"level\":\"info\",\"name\":\"door\",\"description\":\"open\"}");

        assertThat(Recordings.in(folder)
                        .files("live/cam 1", null, null, "door", 0, 9)
                        .items())
                .containsExactly(new RecordedFile(
                        "live/cam 1",
                        "20260301T143000.250Z",
                        "2026-03-01T14:30:00.250Z",
                        "2026-03-01T14:31:00.250Z",
                        60,
                        5,
                        "live%2Fcam%201/20260301/14/20260301T143000.250Z_60000_1a2b3c4d.mp4",
                        false,
                        List.of(new RecordedEvent(
                                event, "2026-03-01T14:30:10Z", "2026-03-01T14:30:20Z", "info", "door", "open"))));

        Files.writeString(folder.resolve("catalog.json"), "{\"version\":2}");
        assertThatThrownBy(Recordings.in(folder)::streams).hasMessageContaining("newer layout");
    }
}
