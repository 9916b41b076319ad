package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Routes go on from where an earlier release was interrupted. */
class ReleasedDataTest {
    @RegisterExtension
    final Rig rig = new Rig();

    static List<Arguments> jobs() throws IOException {
        List<Arguments> jobs = new ArrayList<>();
        for (Release release : Release.all()) {
            try (Stream<Path> folders = Files.list(release.folder().resolve("jobs"))) {
                folders.sorted().forEach(job -> jobs.add(Arguments.of(release, "jobs/" + job.getFileName())));
            }
        }
        return jobs;
    }

    static Playlist livePlaylist(Path folder, String name) {
        return Playlist.of(folder.resolve("out/" + name + "/master.m3u8"), "video-1");
    }

    @ParameterizedTest
    @MethodSource("jobs")
    void aJobMakesOnlyWhatItsCheckpointLacks(Release release, String job) throws IOException {
        Path folder = release.copy(job, rig.file(""));
        List<String> steps = Files.readAllLines(folder.resolve("steps.txt"));
        List<String> stored = Rig.filesIn(rig.out()).stream()
                .filter(file -> file.matches(".*/0000[12]\\.\\w+"))
                .toList();
        List<String> sent = new CopyOnWriteArrayList<>();
        rig.routes(builder -> {
            builder.from("direct:sink")
                    .process(exchange -> sent.add(exchange.getMessage().getHeader(Exchange.FILE_NAME, String.class)))
                    .to("file:" + rig.out());
            builder.from("direct:keys").to("file:" + folder.resolve("keys"));
        });

        PackageResult result = rig.run(
                        folder.resolve("film.mp4"), steps.get(0), steps.get(1) + folder.resolve("checkpoints"))
                .getBody(PackageResult.class);

        assertThat(stored).anyMatch(file -> file.contains("video"));
        assertThat(sent).doesNotContainAnyElementsOf(stored);
        assertThat(Published.read(rig.out().resolve(result.hls())))
                .contains(stored.get(0).split("/")[1]);
        String master = rig.own(new FolderServer(folder)).url("out/" + result.hls());
        assertThat(Ffmpeg.frameNumbers(master))
                .isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThat(Ffmpeg.audioSeconds(master, "a:0")).isCloseTo(4, within(0.2));
        assertThat(Rig.filesIn(folder.resolve("checkpoints"))).isEmpty();
    }

    /** One has its state beside its manifests, and the other in a stateFolder. */
    @ParameterizedTest
    @MethodSource("io.camelmedia.system.Release#all")
    void liveStreamsGoOnInTheirPlaylists(Release release) throws IOException {
        Path folder = release.copy("live", rig.file(""));

        rig.own(new App(folder, "run", "route.yaml"));

        for (String name : List.of("folder", "route")) {
            Playlist before = livePlaylist(release.folder().resolve("live"), name);
            Live.until(() -> assertThat(livePlaylist(folder, name).segments())
                    .anyMatch(segment -> !before.segments().contains(segment)));
            Playlist after = livePlaylist(folder, name);
            after.assertValid();
            assertThat(after.segments()).startsWith(before.segments().toArray(String[]::new));
            assertThat(after.number("MEDIA-SEQUENCE")).isEqualTo(before.number("MEDIA-SEQUENCE"));
            assertThat(after.discontinuities()).isOne();
        }
    }
}
