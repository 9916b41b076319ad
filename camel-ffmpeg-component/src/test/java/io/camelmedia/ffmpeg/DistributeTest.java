package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.util.FileUtil;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A distributed job against the same job in one process. */
@Tag("slow")
class DistributeTest {
    private static final String QUEUES = "&tasks=seda:tasks&results=seda:results&segmentDuration=1s&chunkDuration=2s";
    private static final String AUDIO = Ffmpeg.TONE + " -c:a aac";

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> tasks = new CopyOnWriteArrayList<>();

    private Path fleet() {
        return rig.file("fleet");
    }

    private void worker(String options) {
        rig.routes(builder -> builder.from("seda:tasks?concurrentConsumers=2&pollTimeout=50")
                .process(exchange -> tasks.add(exchange.getMessage().getBody(String.class)))
                .to("ffmpeg:work?sink=file:" + fleet() + "&" + options)
                .to("seda:results"));
    }

    private Published distribute(Object input, String transcode, String options) {
        rig.context()
                .getComponent("seda", org.apache.camel.component.seda.SedaComponent.class)
                .setDefaultPollTimeout(50);
        return new Published(
                fleet(),
                rig.run(
                                input,
                                "ffmpeg:transcode?" + transcode,
                                "ffmpeg:distribute?sink=file:" + fleet() + QUEUES + options)
                        .getBody(PackageResult.class));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "open.mp4 | 30000/1001 | -x264-params open-gop=1:keyint=17:scenecut=0:bframes=3:b-adapt=0 | ladder=180p,90p | ''",
                "vary.mkv | 30 | -vf select='lt(mod(n,7),4)*not(between(t,3.5,6.5))' -vsync vfr -g 20 | ladder=180p | ''",
                "late.ts | 25 | -c:v mpeg2video -bf 2 -g 12 -b:v 1M -flags +ilme+ildct -output_ts_offset 95440 | ladder=180p | &segmentFormat=ts",
                "fits.mp4 | 24000/1001 | -g 24 -sc_threshold 0 | ladder=copy,90p | ''",
                "refresh.mp4 | 25 | -x264-params intra-refresh=1:keyint=15 | ladder=90p | ''",
                "trim.flv | 25 | -g 33 | ladder=90p&start=1300ms&end=7700ms&frameRate=15&gop=7 | ''"
            })
    void theOutputHasTheFramesAndTimesOfOneProcess(
            String name, String rate, String coding, String transcode, String options) {
        Path input = Ffmpeg.make(
                rig.file(name), "-f lavfi -i testsrc2=size=320x180:rate=" + rate, AUDIO, "-t 8.3", Ffmpeg.H264, coding);
        worker("inputs=" + rig.file(""));

        Published divided = distribute(input, transcode, options);

        assertThat(tasks).hasSizeGreaterThan(3);
        divided.assertSameAs(rig.publish(input, transcode, "segmentDuration=1s" + options));
    }

    @Test
    void aWorkerFetchesOnlyItsRangeAndDoesNothingTwice() throws Exception {
        Path input = Ffmpeg.make(
                rig.file("big.mp4"),
                Ffmpeg.PATTERN,
                "-t 16 -vf noise=alls=30:allf=t",
                Ffmpeg.H264,
                "-preset ultrafast -crf 18 -g 12");
        FolderServer server = rig.own(new FolderServer(rig.file("")));
        worker("inputs=" + server.url(""));
        Published first = distribute(input, "ladder=90p", "&inputUrl=" + server.url("big.mp4"));
        String task = tasks.get(tasks.size() / 2);
        Path segment = first.segments("video-90p").get(8);
        byte[] stored = Files.readAllBytes(segment);

        long before = server.bytesSent();
        assertThat(distribute(input, "ladder=90p", "&inputUrl=" + server.url("big.mp4"))
                        .result())
                .isEqualTo(first.result());
        assertThat(server.bytesSent()).isEqualTo(before);

        FileUtil.removeDir(segment.getParent().resolveSibling("parts").toFile());
        rig.run(task, "ffmpeg:work?sink=file:" + fleet() + "&inputs=" + server.url(""));
        assertThat(server.bytesSent() - before).isBetween(1L, Files.size(input) / 3);
        assertThat(segment).hasBinaryContent(stored);
    }

    @Test
    void subtitlesAFilterAndCommonEncryptionAreCarried() throws Exception {
        Path text = Files.writeString(rig.file("text.srt"), "1\n00:00:03,000 --> 00:00:04,000\nHello\n");
        Path input = Ffmpeg.make(rig.file("film.mkv"), Ffmpeg.PATTERN, "-i", text, "-t 5", Ffmpeg.H264);
        String key = "key=00112233445566778899aabbccddeeff";
        worker("trustTasks=true&" + key + "&inputs=" + rig.file(""));

        Published locked = distribute(input, "ladder=90p", "&encryption=cenc&keyId=" + "ab".repeat(16) + "&" + key);
        assertThat(locked.segments("subtitles").get(0)).content().contains("00:00:03.000 --> 00:00:04.000\nHello");
        assertThat(locked.segments("video-90p")).hasSize(5);
        assertThat(tasks).hasSize(4).noneMatch(task -> task.contains("aabbccdd"));

        tasks.clear();
        distribute(input, "videoFilter=fade=in:d=3", "")
                .assertSameAs(rig.publish(input, "videoFilter=fade=in:d=3", "segmentDuration=1s"));
        assertThat(tasks).hasSize(1);
    }

    @Test
    void aWorkerRefusesWhatItsRouteDoesNotAllow() throws Exception {
        Path allowed = Files.createDirectory(rig.file("allowed"));
        Path outside = Ffmpeg.clip(rig.file("outside.mp4"), 1);
        Path inside = Files.copy(outside, allowed.resolve("inside.mp4"));
        worker("inputs=" + allowed);

        assertThatThrownBy(() -> distribute(outside, "ladder=90p", ""))
                .hasMessageContaining("is not a file in " + allowed);
        assertThatThrownBy(() -> distribute(inside, "videoFilter=hflip", "")).hasMessageContaining("trustTasks=true");
        assertThatThrownBy(() -> distribute(inside, "ladder=90p", "&inputUrl=http://127.0.0.1:1/a.mp4"))
                .hasMessageContaining("the only inputs of this worker");
        assertThatThrownBy(() -> distribute(Files.readAllBytes(inside), "ladder=90p", ""))
                .hasMessageContaining("inputUrl");
        assertThatThrownBy(() ->
                        rig.run(tasks.get(0).replace("\"outside\"", "\"../x\""), "ffmpeg:work?inputs=in&" + rig.sink()))
                .hasMessageContaining("is no task");
        assertThat(Rig.filesIn(fleet())).isEmpty();
    }

    @Test
    void withNoWorkerItSaysWhatToCheck() {
        Path input = Ffmpeg.clip(rig.file("clip.mp4"), 1);

        assertThatThrownBy(() -> distribute(input, "ladder=90p", "&resultTimeout=1s"))
                .hasMessageContaining("0 of its 2 parts, and no worker has answered for 1s");
    }
}
