package io.camelmedia.srt;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.srt.api.SrtEvent;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The peers of one test, and the events that its endpoints report to {@link #EVENTS}. */
final class SrtRig {
    static final String EVENTS = "events=direct:events";
    static final String SECRET = "correct-horse-battery";
    final List<SrtEvent> events = new CopyOnWriteArrayList<>();
    private final Rig rig;
    private Path clip;

    SrtRig(Rig rig, boolean libsrt) {
        this.rig = rig;
        if (libsrt) {
            Peers.program("srt-live-transmit");
        } else {
            rig.context().getComponent("srt", SrtComponent.class).setLibrary("none");
        }
        rig.routes(builder -> builder.from("direct:events")
                .process(exchange -> events.add(exchange.getMessage().getBody(SrtEvent.class))));
    }

    static String url(int port, String query) {
        return "srt://127.0.0.1:" + port + "?" + query;
    }

    /** Returns three seconds of MPEG-TS with a keyframe each half. */
    Path clip() {
        if (clip == null) {
            clip = Ffmpeg.make(rig.file("clip.ts"), Ffmpeg.PATTERN, Ffmpeg.TONE, "-t 3", Ffmpeg.H264, "-g 12 -c:a aac");
        }
        return clip;
    }

    byte[] bytes() throws IOException {
        return Files.readAllBytes(clip());
    }

    Background transmit(String from, String to) {
        return rig.own(new Background(new ProcessBuilder(Peers.program("srt-live-transmit"), from, to)));
    }

    static void awaitOutput(Background peer, String pattern) {
        Live.until(() -> assertThat(peer.output()).containsPattern(pattern));
    }

    /** Starts FFmpeg sending the clip over and over. Its options go in no URL, so they need no escaping. */
    Background publish(String url, String options) {
        return rig.own(Ffmpeg.start("-re -stream_loop 30 -i", clip(), "-c copy " + options + " -f mpegts " + url));
    }

    Background publish(int port, String streamId) {
        return publish(url(port, "pkt_size=1316"), "-srt_streamid " + streamId);
    }

    /** Has FFmpeg take one second, and checks that it begins on a keyframe and decodes. Returns the frame size. */
    String read(String url, String options) throws IOException {
        Path taken = Files.createTempFile(rig.file(""), "read", ".ts");
        rig.own(Ffmpeg.start(
                        (options + " -analyzeduration 500000 -i " + url).strip(), "-t 1 -c copy -copyinkf -y", taken))
                .assertSucceeds();
        assertThat(Ffmpeg.probe(taken, "-select_streams v -show_packets")
                        .at("/packets/0/flags")
                        .asText())
                .startsWith("K");
        assertThat(Ffmpeg.frameDigests(taken, "v:0")).hasSizeGreaterThan(15);
        return Ffmpeg.size(taken, "v:0");
    }

    List<SrtEvent> await(SrtEvent.Type type, int count) {
        Live.until(() ->
                assertThat(events).filteredOn(event -> event.type() == type).hasSizeGreaterThanOrEqualTo(count));
        return events.stream().filter(event -> event.type() == type).toList();
    }

    Playlist awaitSegments(String name, int count) {
        Path master = rig.out().resolve(name + "/master.m3u8");
        Live.until(() -> assertThat(Playlist.of(master, "video-1").segments()).hasSizeGreaterThanOrEqualTo(count));
        return Playlist.of(master, "video-1");
    }

    String packaging() {
        return "ffmpeg:package?segmentDuration=500ms&" + rig.sink();
    }
}
