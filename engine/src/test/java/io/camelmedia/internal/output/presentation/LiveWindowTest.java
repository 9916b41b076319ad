package io.camelmedia.internal.output.presentation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.hls.HlsWriter;
import io.camelmedia.testing.Mutations;
import io.camelmedia.testing.Playlist;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LiveWindowTest {
    private static final PackageSpec SPEC =
            new PackageSpec(true, true, SegmentFormat.CMAF, 2 * Time.SECOND, null, false, false, new Encryption.None());
    private static final LiveState.Track VIDEO = new LiveState.Track(
            "video-1", 0, true, "avc1.64001f", null, null, false, 1000, 1_000_000, 1280, 720, 25, 1, 2, 0, 0);

    private static LiveSpec live(int window) {
        return new LiveSpec(window * Time.SECOND, 0, 1, null, Path.of("unused"), Duration.ZERO);
    }

    private static Playlist playlist(LiveWindow window) {
        return new Playlist(HlsWriter.media(
                window.presentation(new Layout("", window.edition(), null), new LiveParts(), 0), VIDEO.id()));
    }

    @Property(tries = 40, seed = "1")
    void aNumberKeepsItsSegmentThroughBreaksAndRestartsAndEachFileOutlastsItsListing(
            @ForAll @IntRange(min = 1, max = 20) int seconds, @ForAll Random random) {
        LiveWindow window = new LiveWindow(SPEC, live(seconds));
        Map<Long, String> numbered = new HashMap<>();
        Map<String, Long> lastListed = new HashMap<>();
        LiveState.Period period = null;
        long now = 1_000_000;
        for (int i = 0; i < 40; i++) {
            if (period != null && random.nextInt(8) == 0) {
                LiveState stored = LiveState.parse(
                                ByteBuffer.wrap(window.state(now).render()))
                        .orElseThrow();
                window = new LiveWindow(SPEC, live(seconds));
                window.resume(stored, true, now);
                period = null;
            }
            period = period == null || random.nextInt(8) == 0
                    ? window.newPeriod(List.of(VIDEO), now, now * 1000)
                    : period;
            int length = 300 + random.nextInt(2_000);
            window.add(
                    period,
                    new LiveState.Row(window.nextNumber(), null, List.of(new Segment(now, length, 1))),
                    2,
                    now + length);
            now += length;
            Playlist playlist = playlist(window);
            playlist.assertValid();
            assertThat(playlist.next()).isEqualTo(i + 1);
            assertThat(playlist.number("DISCONTINUITY-SEQUENCE") + playlist.discontinuities())
                    .isEqualTo(period.index());
            assertThat(window.duration())
                    .isGreaterThanOrEqualTo(Math.min(now - 1_000_000, 1000L * Math.max(seconds, 6)) * 1000);
            long number = playlist.number("MEDIA-SEQUENCE");
            for (String segment : playlist.segments()) {
                assertThat(numbered.computeIfAbsent(number++, absent -> segment))
                        .isEqualTo(segment);
                lastListed.put(window.edition() + "/video-1/" + segment, now + window.duration() / 1000);
            }
        }
        List<LiveState.Expiry> expiring = window.expiring().stream()
                .filter(expiry -> expiry.path().endsWith(".m4s"))
                .toList();
        assertThat(expiring)
                .hasSize(40 - playlist(window).segments().size())
                .allSatisfy(expiry -> assertThat(expiry.due()).isGreaterThan(lastListed.get(expiry.path())));
    }

    @Test
    void aMistypedStateIsUsedOrLeftAside() throws Exception {
        Mutations.ofText(
                Files.readString(Path.of("src/test/resources/formats/live-1.json")),
                2000,
                mutant -> LiveState.parse(UTF_8.encode(mutant)).ifPresent(state -> {
                    LiveWindow window = new LiveWindow(SPEC, live(60));
                    window.resume(state, true, 0);
                    window.expiring();
                }));
    }

    @Test
    void aStateOfVersionOneGoesOn() throws IOException {
        String stored = Files.readString(Path.of("src/test/resources/formats/live-1.json"));
        LiveWindow window = new LiveWindow(SPEC, live(60));
        window.resume(LiveState.parse(UTF_8.encode(stored)).orElseThrow(), true, 0);

        assertThat(playlist(window).segments()).containsExactly("45d7ff58-00007.m4s", "45d7ff58-00008.m4s");
        assertThat(playlist(window).durations()).containsExactly(2.0, 1.96);
        assertThat(window.edition() + " " + window.nextNumber()).isEqualTo("97796738 9");
        assertThat(window.expiring()).hasSize(1);
        assertThat(Stream.of(
                        stored.replace("97796738/video-1", "../.."),
                        stored.substring(0, 300),
                        stored.replace("\"version\": 1", "\"version\": 2")))
                .allSatisfy(damaged ->
                        assertThat(LiveState.parse(UTF_8.encode(damaged))).isEmpty());
    }
}
