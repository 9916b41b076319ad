package io.camelmedia.ndi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Track;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.NativeObject;
import io.camelmedia.ndi.api.NdiMetadata;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.NdiPeer;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.camel.health.HealthCheck;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("live")
class ReceiveTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private NdiRig ndi;

    @BeforeEach
    void open() {
        ndi = new NdiRig(rig);
    }

    @ParameterizedTest
    @CsvSource({
        "format=UYVY, colorFormat=uyvy, 320x180, uyvy422",
        "format=BGRX width=640 height=360, colorFormat=uyvy, 640x360, uyvy422",
        "format=UYVY width=300 height=700 pad=24, colorFormat=uyvy, 300x700, uyvy422",
        "format=BGRX width=333 height=200, colorFormat=uyvy, 332x200, uyvy422",
        "width=301 height=200 pad=4, colorFormat=uyvy, 300x200, bgr0",
        "format=UYVY width=800 height=200 pad=32, colorFormat=bgra, 800x200, bgr0",
        "format=P216 width=1280 height=720 pad=32, colorFormat=p216, 1280x720, p216le",
        "format=UYVY matrix=601, matrix=bt601, 320x180, uyvy422",
        "format=UYVY width=720 height=576 matrix=601 fields=1, colorFormat=p216, 720x576, p216le",
        "format=UYVY width=640 height=480 matrix=601 fields=2, colorFormat=uyvy, 640x480, uyvy422"
    })
    void barsKeepTheirColoursAndTheirPlace(String sent, String option, String size, String pixelFormat)
            throws Exception {
        ndi.camera("Cam", sent);
        AtomicReference<Track.Video> seen = new AtomicReference<>();
        Live live = new Live(
                rig,
                NdiRig.from("Cam") + "&" + option,
                route -> route.process(exchange -> seen.set(exchange.getMessage()
                                .getBody(MediaStream.class)
                                .tracks()
                                .get(0)
                                .video()))
                        .to("ffmpeg:transcode?end=200ms&crf=10", "ffmpeg:write?url=" + rig.file("bars.mp4")));
        live.next(WriteResult.class);
        live.stop();

        assertThat(List.of(
                        seen.get().pixelFormat(),
                        seen.get().frameRate(),
                        seen.get().interlaced()))
                .containsExactly(pixelFormat, 30.0, sent.contains("fields"));
        assertThat(Ffmpeg.size(rig.file("bars.mp4"), "v:0")).isEqualTo(size);
        NdiPeer.assertBars(rig.file("bars.mp4"));
    }

    @Test
    void aPreviewIsSmallAndHasTheSameColours() throws Exception {
        ndi.camera("Cam", "format=BGRX width=1280 height=720");
        Path file = ndi.record(NdiRig.from("Cam") + "&bandwidth=preview", "end=200ms&crf=10", "small.mp4");

        assertThat(Ffmpeg.size(file, "v:0")).isEqualTo("640x360");
        NdiPeer.assertBars(file);
    }

    @ParameterizedTest
    @CsvSource({"1, pcm_f32le, 1", "11, pcm_f32le, 11", "16, pcm_f32le, 16", "16, aac, 2"})
    void eachChannelKeepsItsTone(int channels, String codec, int kept) throws Exception {
        ndi.camera("Cam", "counted=1 stall=130 pad=12 channels=" + channels);
        Path file = ndi.record(NdiRig.from("Cam"), "end=1s&audioCodec=" + codec, "tones.mkv");

        FloatBuffer samples = ByteBuffer.wrap(
                        Ffmpeg.run("ffmpeg", "-v error -i", file, "-map 0:a -af atrim=0.3:0.8 -f f32le -")
                                .succeeded()
                                .output())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        assertThat(Ffmpeg.stream(file, "a:0").path("channels").asInt()).isEqualTo(kept);
        IntStream.range(0, kept)
                .forEach(channel -> assertThat(2
                                * IntStream.range(1, samples.limit() / kept)
                                        .filter(i -> samples.get((i - 1) * kept + channel) < 0
                                                && samples.get(i * kept + channel) >= 0)
                                        .count())
                        .isCloseTo(400L + 200 * channel, within(12L)));
    }

    @ParameterizedTest
    @CsvSource({"'', -6", "&audioReferenceLevel=-26dBFS, -12"})
    void audioIsLoweredByTheHeadroomOfNdi(String option, double peak) throws Exception {
        ndi.camera("Cam", "width=160 height=90");
        Path file = ndi.record(NdiRig.from("Cam") + option, "end=500ms", "tone.wav");

        String log = Ffmpeg.run("ffmpeg", "-i", file, "-af volumedetect -f null -")
                .succeeded()
                .errors();
        assertThat(Ffmpeg.numbers(log, "max_volume: (\\S+) dB").get(0)).isCloseTo(peak, within(0.2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "timecode=0"})
    void aFlashAndABeepStayWithinOneFrame(String timecodes) throws Exception {
        ndi.camera("Cam", "flash=1 width=160 height=90 " + timecodes);
        Path file = ndi.record(NdiRig.from("Cam"), "end=3500ms", "sync.mp4");

        assertThat(Ffmpeg.frameTimes(file, "v:0").size()).isBetween(104, 107);
        String log = Ffmpeg.run(
                        "ffmpeg",
                        "-i",
                        file,
                        "-vf blackdetect=d=0.3:pic_th=0.9 -af silencedetect=n=0.1:d=0.3 -f null -")
                .errors();
        List<Double> beeps = Ffmpeg.numbers(log, "silence_end: ([\\d.]+)");
        assertThat(Ffmpeg.numbers(log, "black_end:([\\d.]+)"))
                .filteredOn(flash -> flash > 1 && flash < 3.3)
                .hasSizeGreaterThan(1)
                .allSatisfy(flash -> assertThat(beeps).anyMatch(beep -> Math.abs(beep - flash) <= 1 / 30.0));
    }

    @Test
    void itWaitsForItsSourceEncodesByItselfAndGoesOnInAnotherFormat() throws Exception {
        ndi.camera("Other", "channels=0");
        Live live = new Live(
                rig,
                NdiRig.from("Cam 1 (50%25 + é)") + "&name=cam&timeout=4s",
                route -> route.multicast()
                        .parallelProcessing()
                        .to(ndi.packaging(), "ffmpeg:write?url=" + rig.file("cam.mkv")));
        Live.until(() -> assertThat(rig.warnings())
                .anyMatch(line -> line.contains("it is not visible") && line.contains("(Other)")));
        assertThat(live.health().getState()).isEqualTo(HealthCheck.State.DOWN);

        Background first = ndi.camera("Cam 1 (50% + é)", "");
        ndi.awaitSegments("cam", 2).assertValid();
        first.end();
        ndi.camera("Takes its port", "channels=0");
        ndi.camera("Cam 1 (50% + é)", "width=640 height=360 format=UYVY");
        Live.until(
                () -> assertThat(ndi.awaitSegments("cam", 3).discontinuities()).isOne());

        assertThat(live.stop()).isLessThan(Duration.ofSeconds(2));
        Path playlist = Playlist.path(rig.out().resolve("cam/master.m3u8"), "video-1");
        assertThat(ndi.awaitSegments("cam", 3).runs(playlist.getParent(), rig.file("")))
                .hasSize(2)
                .allSatisfy(NdiPeer::assertBars);
        assertThat(Stream.of("v:0", "a:0")
                        .map(track -> Ffmpeg.stream(rig.file("cam.mkv"), track)
                                .path("codec_name")
                                .asText()))
                .containsExactly("h264", "aac");
    }

    @Test
    void aSourceThatChangesFormatWhileConnectedBeginsAnotherPeriod() {
        String sender = rig.route("ndi:Player");
        new Live(rig, NdiRig.from("Player"), ndi.packaging()).awaitState("CONNECTING");
        Path first = Ffmpeg.clip(rig.file("first.mp4"), 1);
        Path second = Ffmpeg.make(
                rig.file("second.mp4"),
                Ffmpeg.PATTERN,
                Ffmpeg.TONE,
                "-t 1 -s 160x120 -r 30 -ar 44100 -ac 2",
                Ffmpeg.H264);

        for (Path clip : List.of(first, second)) {
            Live.until(() -> {
                rig.call(sender, clip, Map.of());
                assertThat(Published.read(rig.out().resolve("Player/master.m3u8")))
                        .contains(clip.equals(first) ? "FRAME-RATE=25" : "FRAME-RATE=30");
            });
        }
        assertThat(rig.log()).noneMatch(line -> line.endsWith("is back"));
    }

    @Test
    void byAddressAStillFrameGoesOnAndMetadataIsReported() {
        ndi.camera("Cam", "groups=hidden metadata=<score/> colour=<take/>");
        Background finder = NdiPeer.start(rig, "Cam", "receive bare=1 groups=hidden");
        Live.until(() -> assertThat(finder.output()).containsPattern("at \\S+\n"));
        String address = finder.output().replaceAll("(?s).* at (\\S+).*", "$1");
        AtomicReference<Object> header = new AtomicReference<>();
        new Live(
                rig,
                "ndi:door?address=" + address + "&" + NdiRig.EVENTS,
                route -> route.process(
                                exchange -> header.set(exchange.getMessage().getHeader(NdiConstants.ADDRESS)))
                        .to(ndi.packaging()));
        ndi.camera("Slide", "still=1 groups=slides");
        Live still = new Live(rig, NdiRig.from("Slide") + "&groups=slides", ndi.packaging());

        ndi.awaitSegments("door", 1);
        assertThat(header).hasValue(address);
        Live.until(() -> assertThat(ndi.events)
                .extracting(event -> ((NdiMetadata) event).xml())
                .contains("<score/>")
                .containsOnlyOnce("<take/>"));
        assertThat(ndi.awaitSegments("Slide", 4).discontinuities()).isZero();
        assertThat(still.health().getDetails().get("frames").toString()).contains("dropped=0");
    }

    /** The rig then checks that every frame was given back, and giving one back twice would crash the runtime. */
    @Test
    void aReceiverStopsAndStartsAHundredTimesUnderLoad() throws Exception {
        String video = "width=640 height=360 format=UYVY noise=1";
        List<Background> cameras = new CopyOnWriteArrayList<>(List.of(ndi.camera("Cam", video)));
        Live steady = new Live(rig, NdiRig.from("Cam") + "&name=steady", ndi.packaging());
        steady.awaitState("RECEIVING");
        long quiet = NativeObject.openCount();
        List<Live> receivers = IntStream.range(0, 4)
                .mapToObj(i -> new Live(
                        rig,
                        NdiRig.from("Cam") + "&name=" + i,
                        "ffmpeg:transcode?size=160x90&preset=ultrafast",
                        ndi.packaging()))
                .toList();

        for (int round = 0; round < 25; round++) {
            for (Live receiver : receivers) {
                // Most stop in mid-capture, and the rest while they look for the source or gather its first frames.
                if (round % 4 != 3) {
                    Live.until(() -> {
                        // The runtime now and then aborts a sender whose receivers come and go like this.
                        if (!cameras.get(0).running()) {
                            assertThat(cameras.get(0).output()).contains("std::system_error");
                            cameras.add(0, ndi.camera("Cam", video));
                        }
                        assertThat(receiver.statistics().getState()).isEqualTo("RECEIVING");
                    });
                }
                assertThat(receiver.stop()).isLessThan(Duration.ofSeconds(3));
                receiver.start();
            }
        }
        for (Live receiver : receivers) {
            receiver.stop();
        }

        Live.until(() -> assertThat(NativeObject.openCount()).isLessThan(quiet + 60));
        assertThat(steady.statistics().getReconnects()).isLessThan(cameras.size());
    }
}
