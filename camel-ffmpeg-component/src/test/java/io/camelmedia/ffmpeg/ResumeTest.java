package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.FolderServer;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.Exchange;
import org.apache.camel.util.FileUtil;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job whose sink fails halfway, and that is run again with its checkpoint. */
@Tag("slow")
class ResumeTest {
    private static final String LADDER = "ladder=180p,90p";

    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> sent = new CopyOnWriteArrayList<>();
    private Path input;
    private volatile boolean broken;

    @BeforeEach
    void prepare() {
        input = Ffmpeg.make(
                rig.file("film.mp4"),
                "-f lavfi -i testsrc2=size=320x180:rate=30000/1001",
                Ffmpeg.TONE,
                "-t 8",
                Ffmpeg.H264,
                "-x264-params open-gop=1:keyint=23 -c:a aac");
        rig.routes(builder -> builder.from("direct:sink")
                .process(exchange -> {
                    String name = exchange.getMessage().getHeader(Exchange.FILE_NAME, String.class);
                    if (broken && name.matches(".*video.*00006.*")) {
                        throw new IllegalStateException("no room");
                    }
                    sent.add(name.replaceFirst("\\w+/\\w+/", ""));
                })
                .to("file:" + rig.file("resumed")));
    }

    private Published run(String transcode, String options) {
        sent.clear();
        return new Published(
                rig.file("resumed"),
                rig.run(
                                input,
                                "ffmpeg:transcode?" + transcode,
                                "ffmpeg:package?parallelUploads=1&segmentDuration=1s&checkpoint=" + rig.file("kept")
                                        + (options.contains("sink=file") ? "" : "&sink=direct:sink") + options)
                        .getBody(PackageResult.class));
    }

    private List<String> failHalfway(String transcode, String options) {
        broken = true;
        assertThatThrownBy(() -> run(transcode, options)).hasMessageContaining("no room");
        broken = false;
        return List.copyOf(sent);
    }

    private Path checkpoint() {
        return rig.file("kept").resolve(Rig.filesIn(rig.file("kept")).get(0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {LADDER + "|''", "ladder=copy,90p|&segmentFormat=ts", "videoFilter=fade=in:d=7&gop=20|''"})
    void onlyWhatTheSinkLacksIsMadeAgain(String transcode, String options) {
        List<String> first = failHalfway(transcode, options);

        Published resumed = run(transcode, options);

        // The last of the audio may have gone out, and no track's last segment is ever noted.
        assertThat(sent).filteredOn(first::contains).allMatch(name -> name.startsWith("audio/00008"));
        resumed.assertSameAs(rig.publish(input, transcode, "segmentDuration=1s" + options));
        assertThat(Rig.filesIn(rig.file("kept"))).isEmpty();
    }

    @Test
    void aTornCheckpointIsUsedAsFarAsItIsWhole() throws Exception {
        failHalfway(LADDER, "");
        String whole = Files.readString(checkpoint());
        assertThat(whole).startsWith(whole.split(" ", 2)[0] + " {\"version\":1,");
        Files.writeString(checkpoint(), whole.substring(0, whole.indexOf("\"video-90p\",\"number\":3")) + "\0\0ÿ");

        Published resumed = run(LADDER, "");

        assertThat(sent).contains("video-90p/00003.m4s").doesNotContain("video-90p/00002.m4s");
        resumed.assertSameAs(rig.publish(input, LADDER, "segmentDuration=1s"));
    }

    @Test
    void otherOptionsOrOneChangedByteStartAfresh() throws Exception {
        failHalfway(LADDER, "");
        assertThat(failHalfway(LADDER + "&crf=30", "")).contains("video-90p/00001.m4s");

        byte[] bytes = Files.readAllBytes(input);
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("x264 - core")] = 'y';
        Files.write(input, bytes);
        run(LADDER + "&crf=30", "");
        assertThat(sent).contains("video-90p/00001.m4s");
    }

    @Test
    void aSinkThatWasEmptiedIsFilledAgain() throws Exception {
        String folder = "&sink=file:" + rig.file("resumed");
        Path master = Files.createDirectories(rig.file("resumed/film/master.m3u8/in-the-way"))
                .getParent();
        assertThatThrownBy(() -> run(LADDER, folder)).isInstanceOf(OutputException.class);
        FileUtil.removeDir(master.getParent().toFile());

        run(LADDER, folder).assertSameAs(rig.publish(input, LADDER, "segmentDuration=1s"));
    }

    @Test
    void encryptedSegmentsOfBothRunsOpenWithTheSameKeys() throws Exception {
        FolderServer server = rig.own(new FolderServer(rig.file("")));
        String options = "&segmentFormat=ts&encryption=aes-128&keySink=file:" + rig.file("keys") + "&keyUrl="
                + server.url("keys");
        failHalfway(LADDER, options);
        assertThat(Files.getPosixFilePermissions(checkpoint())).hasSize(2);

        Published resumed = run(LADDER, options);

        assertThat(sent).doesNotContain("video-90p/00001.ts");
        assertThat(Ffmpeg.frameTimes(server.url("resumed/" + resumed.result().hls()), "v:0"))
                .hasSize(240);
    }
}
