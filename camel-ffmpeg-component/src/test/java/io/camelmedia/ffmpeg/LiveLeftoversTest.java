package io.camelmedia.ffmpeg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.output.origin.Origin;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.camel.spi.annotations.Component;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a live stream leaves in the origin, with a timer that the test runs. */
@Tag("live")
class LiveLeftoversTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final List<Runnable> later = new CopyOnWriteArrayList<>();
    private final FfmpegComponent component = new WithoutTimer();

    @Component("ffmpeg")
    private final class WithoutTimer extends FfmpegComponent {
        @Override
        void schedule(Duration delay, Runnable task) {
            later.add(task);
        }
    }

    private String text(String path) {
        assertThat(component.origin().find(path)).isPresent();
        return UTF_8.decode(component.origin().find(path).orElseThrow().bytes().duplicate())
                .toString();
    }

    private List<String> listedParts() {
        String playlist = "test/" + Playlist.link(text("test/master.m3u8"), "video-1");
        return Pattern.compile("#EXT-X-PART:.*URI=\"([^\"]+)")
                .matcher(text(playlist))
                .results()
                .map(match -> playlist.replace("playlist.m3u8", match.group(1)))
                .toList();
    }

    @Test
    void theTimerTakesTheTasksOfThousandsOfStreamsAndThenWarns() {
        FfmpegComponent real = rig.context().getComponent("ffmpeg", FfmpegComponent.class);

        IntStream.range(0, 30_000).forEach(i -> real.schedule(Duration.ofHours(1), () -> {}));
        assertThat(rig.warnings()).isEmpty();
        real.schedule(Duration.ofHours(1), () -> {});

        assertThat(rig.warnings()).singleElement().asString().contains("will not be deleted");
    }

    @Test
    void thePartsOfAJobThatEndedAreDeletedThoughAnotherHasItsName() throws Exception {
        rig.context().addComponent("ffmpeg", component);
        Live live = new Live(
                rig,
                "ffmpeg:source?url=test&size=160x90&frameRate=10",
                "ffmpeg:package?lowLatency=true&segmentDuration=1s&sink=ffmpeg:origin&stateFolder="
                        + rig.file("state"));
        Origin origin = component.origin();
        Live.until(() -> assertThat(listedParts()).hasSizeGreaterThan(3));
        live.stop();
        assertThat(later).as("tasks, however many files there are").hasSizeLessThanOrEqualTo(3);
        List<String> left = listedParts();
        live.start();
        Live.until(() -> assertThat(listedParts()).isNotEmpty().doesNotContainAnyElementsOf(left));
        assertThat(left).allMatch(part -> origin.find(part).isPresent());

        later.forEach(Runnable::run);

        assertThat(left).noneMatch(part -> origin.find(part).isPresent());
        assertThat(listedParts()).allMatch(part -> origin.find(part).isPresent());
    }
}
