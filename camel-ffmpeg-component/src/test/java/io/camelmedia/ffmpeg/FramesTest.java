package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.Frame;
import io.camelmedia.api.FrameProcessor;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("live")
class FramesTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final List<Object> items = new CopyOnWriteArrayList<>();

    private String split(String options, String onward) {
        String from = "direct:split" + options.hashCode();
        rig.routes(builder -> builder.from(from)
                .to("ffmpeg:frames?" + options)
                .split(builder.body())
                .streaming()
                .to(onward));
        return from;
    }

    @Test
    void framesAreStillValidOnTheOtherSideOfAQueue() {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 3);
        rig.call(
                split(
                        "fps=5&start=1s&end=2s&size=32x24&pixelFormat=grey&batch=2",
                        "seda:later?waitForTaskToComplete=Never"),
                clip,
                Map.of());
        rig.call(split("keyframesOnly=true&size=90p", "seda:later?waitForTaskToComplete=Never"), clip, Map.of());
        Rig.awaitNothingLeft();
        rig.routes(builder -> builder.from("seda:later?pollTimeout=50")
                .process(exchange -> items.add(exchange.getMessage().getBody())));

        Live.until(() -> assertThat(items).hasSize(6));
        assertThat(items.subList(0, 3))
                .map(batch -> ((List<?>) batch)
                        .stream()
                                .map(frame -> ((Frame) frame).time().toMillis())
                                .toList())
                .containsExactly(List.of(1000L, 1200L), List.of(1400L, 1600L), List.of(1800L));
        assertThat(((Frame) ((List<?>) items.get(0)).get(0)).pixels().remaining())
                .isEqualTo(32 * 24);
        assertThat(items.subList(3, 6))
                .map(frame -> ((Frame) frame).image().getWidth())
                .containsOnly(160);
        assertThatThrownBy(() -> rig.call(split("start=9s", "seda:later?waitForTaskToComplete=Never"), clip, Map.of()))
                .hasMessageContaining("which lasts 3s");
    }

    @Test
    void farMoreThanTheHeapGoesThroughASplit() {
        AtomicLong bytes = new AtomicLong();
        rig.routes(builder -> builder.from("direct:count")
                .process(exchange -> bytes.addAndGet(
                        exchange.getMessage().getBody(Frame.class).pixels().remaining())));

        rig.call(split("size=1280x720", "direct:count"), Ffmpeg.clip(rig.file("clip.mp4"), 6), Map.of());

        assertThat(bytes.get())
                .isEqualTo(150L * 1280 * 720 * 3)
                .isGreaterThan(Runtime.getRuntime().maxMemory());
    }

    @Test
    void aLiveSplitIsThinnedAndEndsWithItsRoute() throws Exception {
        Live live = new Live(
                rig,
                "ffmpeg:source?url=test&size=160x90&frameRate=20",
                route -> route.to("ffmpeg:frames?fps=5")
                        .split()
                        .body()
                        .streaming()
                        .process(exchange -> items.add(exchange.getMessage()
                                .getBody(Frame.class)
                                .time()
                                .toMillis())));

        Live.until(() -> assertThat(items).hasSizeGreaterThan(3));

        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
        assertThat(items).allMatch(time -> (Long) time % 200 == 0).doesNotHaveDuplicates();
    }

    @Test
    void aProcessorChangesUprightFramesBeforeTheyAreEncoded() {
        Path turned = Ffmpeg.make(
                rig.file("turned.mp4"), "-i", Ffmpeg.clip(rig.file("clip.mp4"), 1), "-c copy -metadata:s:v rotate=90");
        rig.context().getRegistry().bind("stamp", (FrameProcessor) picture -> {
            items.add(picture.width() + "x" + picture.height());
            BufferedImage image = picture.image();
            image.createGraphics().fillRect(0, 0, 90, 160);
            picture.setImage(image);
        });
        rig.context().getRegistry().bind("broken", (FrameProcessor) picture -> picture.samples());

        Published stamped = rig.publish(turned, "ladder=auto&frameProcessor=#stamp", "");

        assertThat(items).hasSize(25).containsOnly("180x320");
        assertThat(Arrays.stream(Ffmpeg.grey(stamped.master(), "crop=80:150:0:0"))
                        .min()
                        .orElseThrow())
                .isGreaterThan(245);
        assertThat(Arrays.stream(Ffmpeg.grey(stamped.master(), "crop=80:150:100:170"))
                        .average()
                        .orElseThrow())
                .isCloseTo(
                        Arrays.stream(Ffmpeg.grey(turned, "crop=80:150:100:170"))
                                .average()
                                .orElseThrow(),
                        within(12.0));
        assertThatThrownBy(() -> rig.publish(turned, "frameProcessor=#broken", ""))
                .hasMessageContaining("frameProcessor failed on turned.mp4 at 0s");
    }
}
