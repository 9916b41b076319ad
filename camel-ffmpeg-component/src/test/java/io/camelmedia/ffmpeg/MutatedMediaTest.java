package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.api.Frame;
import io.camelmedia.frames.FrameReader;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.recordings.Recordings;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Mutations;
import io.camelmedia.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damaged media ends in a result or a refusal: never in a crash, a hang or, as the rig checks, a leak. */
@Timeout(value = 15, unit = TimeUnit.MINUTES)
@Tag("slow")
class MutatedMediaTest {

    private static final String SMALL = "-f lavfi -i testsrc2=size=64x48:rate=10 " + Ffmpeg.TONE;
    private static final String SAME_EACH_TIME = "-t 1.5 -g 5 -b:a 32k -threads 1 -fflags +bitexact -flags +bitexact";

    @RegisterExtension
    final Rig rig = new Rig();

    private String packager(String... stages) {
        rig.routes(builder -> builder.from("direct:nowhere" + stages.length).stop());
        String last = "ffmpeg:package?segmentDuration=500ms&sink=direct:nowhere" + stages.length;
        return stages.length == 0 ? rig.route(last) : rig.route(stages[0], last);
    }

    @ParameterizedTest
    @CsvSource({
        "clip.mp4, -c:v libx264",
        "fragments.mp4, -c:v libx264 -movflags frag_keyframe+empty_moov",
        "clip.ts, -c:v libx264",
        "clip.flv, -c:v libx264 -c:a aac",
        "hevc.mkv, -c:v libx265 -x265-params log-level=none -c:a aac",
        "clip.webm, -c:v libvpx-vp9 -cpu-used 8",
        "clip.avi, -c:v mpeg4",
        "clip.mpg, -c:v mpeg2video -r 25",
        "clip.h264, -an",
        "sound.wav, -vn -ar 8000",
        "sound.ogg, -vn -c:a libopus",
        "sound.mp3, -vn",
        "sound.aac, -vn"
    })
    void aFile(String name, String codecs) throws Exception {
        Path file = Ffmpeg.make(rig.file(name), SMALL, SAME_EACH_TIME, codecs);
        byte[] original = Files.readAllBytes(file);
        // A damaged timestamp can claim a gap of hours, which would be filled.
        String encode = packager("ffmpeg:transcode?ladder=auto&preset=ultrafast&maxDuration=30s");
        String copy = rig.route("ffmpeg:write?url="
                + rig.file("copy."
                        + (name.endsWith("mp4") || name.endsWith("ts") || name.endsWith("flv") ? "mp4" : "nut")));

        Mutations.ofBytes(original, 8, mutant -> rig.call(encode, Files.write(file, mutant), Map.of()));
        // These two have no presentation times to copy.
        if (!name.matches(".*(mpg|h264)")) {
            Mutations.ofBytes(original, 8, mutant -> rig.call(copy, Files.write(file, mutant), Map.of()));
        }
        Mutations.ofBytes(original, 8, mutant -> {
            try (FrameReader reader = FrameReader.open(Files.write(file, mutant))) {
                reader.seek(Duration.ofMillis(700));
                reader.read(3).forEach(Frame::close);
                reader.seekToFrame(1);
                reader.readGop().forEach(Frame::close);
            }
        });
    }

    @ParameterizedTest
    @CsvSource({
        "a.m3u8, a.m3u8, -hls_time 0.5 -hls_playlist_type vod -hls_segment_type fmp4 -hls_flags single_file",
        "a.m3u8, master.m3u8, -hls_time 0.5 -hls_playlist_type vod -master_pl_name master.m3u8",
        "a.mpd, a.mpd, -seg_duration 0.5"
    })
    void aManifest(String output, String name, String options) throws Exception {
        Ffmpeg.make(rig.file(output), SMALL, SAME_EACH_TIME, Ffmpeg.H264, options);
        String route = rig.route(
                "ffmpeg:source?timeout=1s&retryFor=1s&url=" + rig.file(name),
                "ffmpeg:write?url=" + rig.file("joined.mkv"));

        Mutations.ofText(Files.readString(rig.file(name)), 30, mutant -> {
            // A playlist without its end is a live one, which rightly goes on waiting.
            Files.writeString(rig.file(name), mutant + (name.equals("a.m3u8") ? "\n#EXT-X-ENDLIST\n" : ""));
            rig.call(route, "", Map.of());
        });
    }

    @Test
    void subtitles() throws Exception {
        Path cues = Files.writeString(
                rig.file("cues.srt"),
                "1\n00:00:00,100 --> 00:00:00,900\n<i>One</i>\n\n2\n00:00:01,000 --> 00:00:01,400\nTwo\n");
        Path file = Ffmpeg.make(rig.file("clip.mp4"), SMALL, "-i", cues, SAME_EACH_TIME, Ffmpeg.H264, "-c:s mov_text");
        String route = packager();

        Mutations.ofBytes(Files.readAllBytes(file), 20, mutant -> rig.call(route, Files.write(file, mutant), Map.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp4", "ts", "flv"})
    void aRecordingThatACrashLeftOpen(String format) throws Exception {
        Path folder = rig.file("recordings");
        rig.run(
                Ffmpeg.make(rig.file("clip.mp4"), SMALL, SAME_EACH_TIME, Ffmpeg.H264),
                "ffmpeg:record?start=1000&format=" + format + "&directory=" + folder);
        Path whole = folder.resolve(Recordings.in(folder)
                .files("clip", null, null, null, 0, 1)
                .items()
                .get(0)
                .path());
        Path open = Files.move(
                whole, whole.resolveSibling(whole.getFileName().toString().replaceFirst("_\\d+_", "_open_")));
        String route = rig.route(
                "ffmpeg:playback?name=clip&start=1000.2&end=1001.2&directory=" + folder,
                "ffmpeg:write?url=" + rig.file("export.mp4"));

        Mutations.ofBytes(Files.readAllBytes(open), 12, mutant -> {
            Files.write(open, mutant);
            Recordings.in(folder).streams();
            rig.call(route, "", Map.of());
        });
    }

    @Test
    void aRelayedTransportStream() throws Exception {
        Path file = Ffmpeg.make(rig.file("clip.ts"), SMALL, SAME_EACH_TIME, Ffmpeg.H264);

        Mutations.ofBytes(Files.readAllBytes(file), 1000, mutant -> {
            TransportFeed feed = new TransportFeed();
            for (int at : List.of(0, 1)) {
                feed.join((packets, offset, length) -> assertThat(length % 188).isZero() != null, () -> {});
                feed.write(mutant, at * (mutant.length / 2), mutant.length / 2);
            }
            feed.flush();
        });
    }
}
