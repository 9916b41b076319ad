package io.camelmedia.benchmarks;

import io.camelmedia.recordings.Recordings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finding things among 100,000 files of a minute each, against among 1,000. The files are links to a few real ones. */
final class CatalogBenchmark {
    private static final Instant FIRST = Instant.parse("2026-01-01T00:00:00Z");
    private static final int LISTINGS = 2000;
    private static final int PLAYBACKS = 50;
    private static final int LINKS_PER_FILE = 25_000;

    private CatalogBenchmark() {}

    private record Archive(Path folder, Instant middle) {}

    static void run(Bench bench) throws Exception {
        Path model = bench.folder.resolve("model");
        Objects.requireNonNull(bench.route(
                        "ffmpeg:source?url=test&duration=60s&size=320x180",
                        "ffmpeg:record?name=cam&start=" + FIRST + "&directory=" + model)
                .apply(""));
        Path real = model.resolve(Recordings.in(model)
                .files("cam", null, null, null, 0, 1)
                .items()
                .get(0)
                .path());
        Archive large = fill(bench, real, 100_000);
        Archive small = fill(bench, real, 1_000);
        List<Cost> costs = bench.race(
                1, Bench.ROUNDS, () -> list(large), () -> list(small), playing(bench, large), playing(bench, small));
        Bench.ratio(
                "Listing an hour of 100,000 files, against of 1,000",
                1e6 * costs.get(0).wall() / LISTINGS,
                1e6 * costs.get(1).wall() / LISTINGS,
                "µs",
                2.0);
        Bench.ratio(
                "Starting a playback, up to its first picture",
                1e6 * costs.get(2).wall() / PLAYBACKS,
                1e6 * costs.get(3).wall() / PLAYBACKS,
                "µs",
                2.0);
    }

    @SuppressWarnings("DuplicateDateFormatField") // the folders repeat the name
    private static Archive fill(Bench bench, Path real, int count) throws IOException {
        Path folder = bench.folder.resolve("catalog-" + count);
        DateTimeFormatter place = DateTimeFormatter.ofPattern("uuuuMMdd/HH/uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT)
                .withZone(ZoneOffset.UTC);
        String rest = String.valueOf(real.getFileName()).replaceFirst("^[^_]*", "");
        Path target = real;
        for (int i = 0; i < count; i++) {
            Path file = folder.resolve("cam/" + place.format(FIRST.plus(i, ChronoUnit.MINUTES)) + rest);
            Files.createDirectories(file.getParent());
            if (i % LINKS_PER_FILE == 0) {
                target = Files.copy(real, file);
            } else {
                Files.createLink(file, target);
            }
        }
        return new Archive(folder, FIRST.plus(count / 2, ChronoUnit.MINUTES).plusSeconds(30));
    }

    private static void list(Archive archive) {
        for (int i = 0; i < LISTINGS; i++) {
            if (Recordings.in(archive.folder)
                            .files("cam", archive.middle, archive.middle.plusSeconds(3600), null, 0, 100)
                            .total()
                    != 61) {
                throw new IllegalStateException("the hour does not have its 61 files");
            }
        }
    }

    private static Cost.Work playing(Bench bench, Archive archive) throws Exception {
        Function<Object, Object> route = bench.route(
                "ffmpeg:playback?name=cam&start=" + archive.middle + "&end=" + archive.middle.plusSeconds(3600)
                        + "&directory=" + archive.folder,
                "ffmpeg:snapshot?at=0");
        return () -> IntStream.range(0, PLAYBACKS).forEach(i -> Objects.requireNonNull(route.apply("")));
    }
}
