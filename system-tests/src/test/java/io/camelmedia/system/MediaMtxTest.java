package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.WriteResult;
import io.camelmedia.peers.MediaMtx;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Publishes to MediaMTX with a password, and reads from it. */
@Tag("live")
class MediaMtxTest {
    private static final String USERS = """
            authInternalUsers:
              - { user: studio, pass: "se+cret", permissions: [ action: publish ] }
              - { user: any, permissions: [ action: read ] }
            """;

    @RegisterExtension
    final Rig rig = new Rig();

    private final MediaMtx.Ports ports =
            new MediaMtx.Ports(Live.port(), Live.port(), Live.port(), Live.port(), Live.port());
    private Background server;
    private Path clip;

    @BeforeEach
    void startTheServer() throws IOException {
        server = rig.own(new Background(new ProcessBuilder(
                Peers.installed(MediaMtx.PROGRAM).toString(),
                MediaMtx.settings(rig.file(""), ports, USERS).toString())));
        Live.awaitBound(ports.srt());
        clip = Ffmpeg.clip(rig.file("clip.mp4"), 20);
    }

    private String publishing(String protocol, String password) {
        return switch (protocol) {
            case "rtsp" ->
                "ffmpeg:write?url=rtsp://127.0.0.1:%d/cam&username=studio&password=RAW(%s)"
                        .formatted(ports.rtsp(), password);
            case "rtmp" ->
                "ffmpeg:write?url=RAW(rtmp://127.0.0.1:%d/cam?user=studio&pass=%s)"
                        .formatted(ports.rtmp(), password.replace("+", "%2B"));
            default -> "srt:127.0.0.1:%d?streamid=RAW(publish:cam:studio:%s)".formatted(ports.srt(), password);
        };
    }

    private String reading(String protocol) {
        return switch (protocol) {
            case "tcp", "udp" ->
                "ffmpeg:source?url=rtsp://127.0.0.1:%d/cam&rtspTransport=%s".formatted(ports.rtsp(), protocol);
            case "rtmp" -> "ffmpeg:source?url=rtmp://127.0.0.1:%d/cam".formatted(ports.rtmp());
            case "hls" -> "ffmpeg:source?live=true&url=http://127.0.0.1:%d/cam/index.m3u8".formatted(ports.hls());
            default -> "srt:127.0.0.1:%d?streamid=read:cam".formatted(ports.srt());
        };
    }

    @ParameterizedTest
    @CsvSource({"rtsp,tcp", "rtsp,rtmp", "rtmp,srt", "srt,udp", "rtsp,hls"})
    void everyFrameComesBackWithItsAudio(String out, String back) {
        new Live(rig, "ffmpeg:source?realtime=true&url=" + clip, publishing(out, "se+cret"));
        Live.until(() -> assertThat(server.output()).contains("is publishing to path 'cam'"));
        Path got = rig.file("got.mp4");

        new Live(rig, reading(back), "ffmpeg:transcode?videoCodec=copy&end=2s", "ffmpeg:write?url=" + got)
                .next(WriteResult.class);

        Ffmpeg.assertDecodesCleanly(got);
        List<String> pictures = Ffmpeg.frameDigests(got, "v:0");
        assertThat(pictures).hasSizeBetween(45, 55);
        assertThat(Ffmpeg.frameDigests(clip, "v:0")).containsSequence(pictures.subList(0, 45));
        assertThat(Ffmpeg.audioSeconds(got, "a:0")).isCloseTo(2, within(0.3));
    }

    @Test
    void aWrongPasswordIsNamedAndNotShown() {
        assertThatThrownBy(() -> rig.run(clip, publishing("rtsp", "hunter2")))
                .isInstanceOf(OutputException.class)
                .hasMessageContaining("401")
                .hasMessageNotContaining("hunter2");
    }
}
