package io.camelmedia.ndi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.WriteResult;
import io.camelmedia.ndi.api.NdiStatus;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.NdiPeer;
import io.camelmedia.testing.Rig;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("live")
class SendTest {
    private static final String BARS =
            "-f lavfi -i color=size=SIZE:rate=25,format=gbrp,geq=r='191*gte(X*8/W,4)':g='191*gte(mod(X*8/W,4),2)':b='191*gte(mod(X*8/W,2),1)'";

    @RegisterExtension
    final Rig rig = new Rig();

    private NdiRig ndi;

    @BeforeEach
    void open() {
        ndi = new NdiRig(rig);
    }

    private static void assertBars(Background peer, String sizeAndRate) {
        Live.until(() -> assertThat(NdiPeer.heard(peer, "video")).hasSizeGreaterThan(3));
        String[] frame = NdiPeer.heard(peer, "video").get(3);
        assertThat(frame[3] + " " + frame[4]).isEqualTo(sizeAndRate);
        NdiPeer.assertBars(Stream.of(frame).skip(5).mapToInt(Integer::parseInt).toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "320x180, bt709, colorFormat=uyvy",
        "300x700, smpte170m, colorFormat=uyvy",
        "640x480, smpte170m, matrix=bt709",
        "320x180, bt709, colorFormat=bgra",
        "800x200, smpte170m, colorFormat=p216"
    })
    void barsArriveInTheirColours(String size, String matrix, String option) {
        Path clip = Ffmpeg.make(
                rig.file("bars.mp4"),
                BARS.replace("SIZE", size),
                "-t 0.4 -vf scale=out_color_matrix=" + matrix,
                Ffmpeg.H264,
                "-crf 5 -colorspace " + matrix);
        String route = rig.route("ndi:Out 1?" + option + "&" + NdiRig.EVENTS);
        Background peer = ndi.monitor("Out 1");

        assertThat(rig.call(route, clip, Map.of()).getHeader(NdiConstants.SOURCE, String.class))
                .endsWith(" (Out 1)");
        assertBars(peer, size + " 25/1");
    }

    @ParameterizedTest
    @CsvSource({"'', 0.5", "audioReferenceLevel=0dB&, 0.05"})
    void audioIsRaisedByTheHeadroomOfNdi(String option, double peak) {
        Path tone = Ffmpeg.make(rig.file("tone.wav"), "-f lavfi -i aevalsrc=0.5*sin(2*PI*1000*t):s=48000 -t 0.6");
        String route = rig.route("ndi:Out?" + option + NdiRig.EVENTS);
        Background peer = ndi.monitor("Out");

        rig.call(route, tone, Map.of());

        Live.until(() -> assertThat(NdiPeer.heard(peer, "level")).hasSizeGreaterThan(2));
        assertThat(Double.parseDouble(NdiPeer.heard(peer, "level").get(2)[1])).isCloseTo(peak, within(peak / 50));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 11, 16})
    void eachChannelKeepsItsTone(int channels) {
        String tones = IntStream.range(0, channels)
                .mapToObj(channel -> "sin(2*PI*" + (400 + 200 * channel) + "*t)/2")
                .collect(Collectors.joining("|"));
        Path clip = Ffmpeg.make(rig.file("tones.wav"), "-f lavfi -i aevalsrc=" + tones + ":s=48000 -t 1");
        String route = rig.route("ndi:Out?" + NdiRig.EVENTS);
        Background peer = ndi.monitor("Out");

        rig.call(route, clip, Map.of());
        Live.until(() -> assertThat(sum(peer, 2)).isGreaterThan(40_000));
        assertThat(NdiPeer.heard(peer, "audio").get(0)).hasSize(3 + channels);
        IntStream.range(0, channels)
                .forEach(channel -> assertThat(48_000.0 * sum(peer, 3 + channel) / sum(peer, 2))
                        .isCloseTo(400 + 200 * channel, within(10.0)));
    }

    private static int sum(Background peer, int word) {
        return NdiPeer.heard(peer, "audio").stream()
                .mapToInt(line -> Integer.parseInt(line[word]))
                .sum();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void framesAreClockedAndAFlashAndABeepStayWithinOneOfThem(boolean live) {
        Path clip = Ffmpeg.make(rig.file("sync.mp4"), Ffmpeg.FLASH_AND_BEEP, "-t 3", Ffmpeg.H264, "-c:a aac");
        String output = "ndi:Out?" + NdiRig.EVENTS;
        String route = live ? rig.route("ffmpeg:source?realtime=true&url=" + clip, output) : rig.route(output);
        Background peer = ndi.monitor("Out");

        assertThat(rig.call(route, clip, Map.of()).getBody(WriteResult.class).durationSeconds())
                .isCloseTo(3, within(0.1));
        Live.until(() -> assertThat(NdiPeer.heard(peer, "video")).hasSizeGreaterThan(70));
        List<String[]> frames = NdiPeer.heard(peer, "video");
        long flash = frames.stream()
                .filter(frame -> Integer.parseInt(frame[5]) > 128)
                .mapToLong(frame -> Long.parseLong(frame[1]))
                .min()
                .orElseThrow();
        long beep = NdiPeer.heard(peer, "audio").stream()
                .mapToLong(line -> Long.parseLong(line[1]))
                .filter(time -> time > 0)
                .min()
                .orElseThrow();
        assertThat(beep).isCloseTo(flash, within(40_000L));
        long timecodes = Long.parseLong(frames.get(70)[1]) - Long.parseLong(frames.get(0)[1]);
        assertThat(timecodes).isCloseTo(70 * 40_000L, within(80_000L));
        assertThat(Long.parseLong(frames.get(70)[2]) - Long.parseLong(frames.get(0)[2]))
                .as("the time that sending took")
                .isGreaterThan(timecodes - 500_000);
    }

    @Test
    void tallyAndReceiversAreReported() throws Exception {
        io.micrometer.core.instrument.MeterRegistry meters =
                new io.micrometer.core.instrument.simple.SimpleMeterRegistry();
        rig.context().getRegistry().bind("meters", meters);
        Live live = new Live(
                rig,
                "ffmpeg:source?url=test&size=160x90&name=live/cam",
                "ndi:${header.CamelMediaName} out?" + NdiRig.EVENTS);
        Background peer = ndi.monitor("(live cam out)");

        Live.until(
                () -> assertThat(meters.get("camel.media.ndi.receivers").gauge().value())
                        .isOne());
        peer.end();
        Live.until(() -> assertThat((NdiStatus) ndi.events.get(ndi.events.size() - 1))
                .matches(status -> status.receivers() == 0 && !status.onProgram(), "has no receiver"));
        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
        assertThat(meters.getMeters()).isEmpty();
    }

    @Test
    void oneSourceIsPassedOnAsAnother() {
        ndi.camera("Cam", "width=800 height=200 format=P216");
        new Live(rig, NdiRig.from("Cam") + "&colorFormat=p216", "ndi:Copy?" + NdiRig.EVENTS);

        assertBars(ndi.monitor("Copy"), "800x200 30/1");
    }

    @Test
    void aSecondStreamOrACodecIsRefused() {
        Path clip = Ffmpeg.clip(rig.file("clip.mp4"), 1);
        String route = rig.route("ndi:Out?" + NdiRig.EVENTS);
        new Live(rig, "ffmpeg:source?url=test&size=160x90", route);
        Background peer = ndi.monitor("Out");
        Live.until(() -> assertThat(NdiPeer.heard(peer, "video")).isNotEmpty());

        assertThatThrownBy(() -> rig.call(route, clip, Map.of())).hasMessageContaining("Another stream is already on");
        assertThatThrownBy(() -> rig.run(clip, "ffmpeg:transcode?videoCodec=h264", "ndi:Other"))
                .hasMessageContaining("remove videoCodec");
    }
}
