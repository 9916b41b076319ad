package io.camelmedia.app.internal.restream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.app.internal.restream.PipelineSpec.Link;
import io.camelmedia.app.internal.web.Problem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which stored secret a mask stands for. */
class StoredLinksTest {
    private static final Link ONE = url("rtmp://a.test/live/one", "1");
    private static final Link TWO = url("rtmp://a.test/live/two", "2");
    private static final Link NEAR = srt("srt://a.test:1", false, "near-passphrase", 100, "3");
    private static final Link FAR = srt("srt://a.test:1", false, "far-passphrase", 900, "4");
    private static final List<Link> ALL =
            List.of(ONE, TWO, NEAR, FAR, url("rtsp://u:one@a.test/x?one", "5"), url("rtsp://u:two@a.test/x?two", "6"));

    private static Link url(String url, String id) {
        return new Link(url.substring(0, 4), url, false, null, null, null, null, id);
    }

    private static Link srt(String url, boolean listen, String passphrase, int latency, String id) {
        return new Link(
                "srt", url, listen, new PipelineSpec.Srt(passphrase, passphrase, latency), null, null, null, id);
    }

    private static List<Link> nameless(Link... links) {
        return Stream.of(links).map(link -> link.shown().withId(null)).toList();
    }

    private static void assertRefused(List<Link> asked, Link... stored) {
        assertThatThrownBy(() -> StoredLinks.outputs(asked, List.of(stored)))
                .isInstanceOf(Problem.class)
                .hasMessageContaining("write it out again");
    }

    @Test
    void withIdsAnyChoiceInAnyOrderKeepsItsSecrets() {
        Random random = new Random(1);
        for (int i = 0; i < 200; i++) {
            List<Link> shuffled = new ArrayList<>(ALL);
            Collections.shuffle(shuffled, random);
            List<Link> chosen = shuffled.subList(0, random.nextInt(ALL.size() + 1));
            assertThat(StoredLinks.outputs(chosen.stream().map(Link::shown).toList(), ALL))
                    .isEqualTo(chosen);
        }
    }

    @Test
    void withNoIdsOutputsAreKnownByTheirLooksAndThenByTheirOrder() {
        assertThat(StoredLinks.outputs(nameless(ALL.toArray(Link[]::new)), ALL)).isEqualTo(ALL);
        assertThat(StoredLinks.outputs(nameless(FAR, ONE, NEAR, TWO), ALL)).containsExactly(FAR, ONE, NEAR, TWO);
    }

    @Test
    void aMaskThatCouldBeEitherOrNeitherIsRefused() {
        assertRefused(nameless(TWO), ONE, TWO);
        assertRefused(nameless(ONE, ONE), ONE);
        assertRefused(nameless(srt("srt://a.test:1", false, "***", 500, null)), NEAR, FAR);
        assertRefused(List.of(ONE.shown(), ONE.shown()), ONE, TWO);
        assertRefused(List.of(ONE.shown()), TWO);
        assertRefused(List.of(NEAR.shown()), srt("srt://a.test:1", false, null, 100, "3"));
        assertRefused(nameless(ONE));
        assertThatThrownBy(() -> StoredLinks.outputs(List.of(ONE.shown()), List.of(TWO)))
                .hasMessageStartingWith("outputs[0].id is 1, which no stored output has");
        assertThatThrownBy(() -> StoredLinks.outputs(List.of(ONE.shown(), ONE.shown()), List.of(ONE)))
                .hasMessageStartingWith("outputs[1].id is 1, which another output");
    }

    @Test
    void thePathOfAnRtspPushIsHiddenAndKept() {
        Link push = url("rtsp://u:pw@a.test/live/key", "1");
        assertThat(push.shownUrl()).isEqualTo("rtsp://***@a.test/live/***");
        assertThat(url("rtsp://a.test/key", "1").shownUrl()).isEqualTo("rtsp://a.test/***");
        for (Link asked : List.of(push.shown(), url("rtsp://***@a.test/live/key", "1"))) {
            assertThat(StoredLinks.outputs(List.of(asked), List.of(push))).containsExactly(push);
        }
    }

    @Test
    void aSecretStaysWithItsHost() {
        assertRefused(List.of(url("rtmp://b.test/live/***", "1")), ONE);
        assertRefused(List.of(srt("srt://b.test:1", false, "***", 100, "3")), NEAR);
        assertRefused(List.of(srt("srt://b.test:1", false, "***", 100, null)), NEAR);
        Link listener = srt("srt://0.0.0.0:1", true, "near-passphrase", 100, null);
        assertThatThrownBy(() -> StoredLinks.input(srt("srt://b.test:1", false, "***", 100, null), listener))
                .hasMessageStartingWith("input.passphrase");
        assertThat(StoredLinks.input(srt("srt://0.0.0.0:2", true, "***", 100, null), listener)
                        .srt())
                .isEqualTo(listener.srt());
    }

    @Test
    void aCopyWithAKeyOfItsOwnGetsAnIdOfItsOwn() {
        assertThat(StoredLinks.outputs(List.of(url("rtmp://a.test/live/new", "1"), ONE.shown()), List.of(ONE)))
                .satisfiesExactly(
                        copy -> assertThat(copy.id()).isNotNull().isNotEqualTo("1"),
                        original -> assertThat(original).isEqualTo(ONE));
    }
}
