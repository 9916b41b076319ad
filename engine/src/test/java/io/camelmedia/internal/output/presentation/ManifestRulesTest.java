package io.camelmedia.internal.output.presentation;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.dash.DashWriter;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.hls.HlsWriter;
import io.camelmedia.internal.output.segments.WebVttTrack;
import io.camelmedia.testing.Ffmpeg;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;

class ManifestRulesTest {
    private static TrackTimeline track(long... millisAndBytes) {
        List<Segment> segments = new ArrayList<>();
        for (int i = 0; i < millisAndBytes.length; i += 2) {
            segments.add(
                    new Segment(i == 0 ? 0 : segments.get(i / 2 - 1).end(), millisAndBytes[i], millisAndBytes[i + 1]));
        }
        return new TrackTimeline(
                "audio",
                TrackType.AUDIO,
                0,
                false,
                "mp4a.40.2",
                StreamInfo.Labels.NONE,
                null,
                new AudioFormat(1000, 2, "stereo", "fltp"),
                new Rational(1, 1000),
                segments,
                List.of());
    }

    @Test
    void aShortSegmentCountsTowardsThePeakOnlyWithItsNeighbour() {
        assertThat(track(4000, 1000, 4000, 2000, 1000, 3000).peakBitRate(4)).isEqualTo(8 * 5000 / 5);
    }

    @Property(seed = "1")
    void bothManifestsDescribeTheSameSegments(@ForAll long seed) {
        Random random = new Random(seed);
        long[] numbers = LongStream.range(0, 2 + 2L * random.nextInt(30))
                .map(i -> random.nextBoolean() ? 4000 : 1 + random.nextInt(9000))
                .toArray();
        TrackTimeline track = track(numbers);
        Presentation presentation = Presentation.onDemand(
                new Layout("", "edition", null), SegmentFormat.CMAF, new Encryption.None(), 0, List.of(track));

        String playlist = HlsWriter.media(presentation, track.id());
        List<Double> hls = Ffmpeg.numbers(playlist, "#EXTINF:([\\d.]+)");
        List<Double> dash = Pattern.compile("<S [^>]*d=\"(\\d+)\"(?: r=\"(\\d+)\")?")
                .matcher(DashWriter.mpd(presentation))
                .results()
                .flatMap(entry -> Collections.nCopies(
                        1 + (entry.group(2) == null ? 0 : Integer.parseInt(entry.group(2))),
                        Long.parseLong(entry.group(1)) / 1000.0)
                        .stream())
                .toList();

        assertThat(hls).hasSize(numbers.length / 2).isEqualTo(dash);
        assertThat((double) Math.round(Collections.max(hls)))
                .isLessThanOrEqualTo(
                        Ffmpeg.numbers(playlist, "TARGETDURATION:(\\d+)").get(0));
    }

    @Property(seed = "1", tries = 1000)
    void aCuesTextCannotBeginAnotherCueOrATag(
            @ForAll @Chars({'-', '>', '<', '\n', '\r', 'i', 'c', '&', '$'}) String text) {
        assertThat(WebVttTrack.escape(text).replace("<i>", "")).doesNotContain("<", ">", "\n\n", "\r");
    }

    @Property(seed = "1", tries = 3000)
    void anAcceptedNameStaysInsideTheSink(
            @ForAll @Chars({'.', '/', '\\', 'a', ' '}) @net.jqwik.api.constraints.StringLength(max = 8) String name) {
        Path folder = Path.of("/sink").resolve(name).normalize();

        assertThat(Names.fault(name).isPresent() || (folder.startsWith("/sink") && folder.getNameCount() > 1))
                .isTrue();
    }
}
