package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Who the input of a pipeline lets in. */
@Tag("live")
class PipelineListenerTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void itsWholeUrlIsEnforcedAndNoneOfItIsShown(@TempDir Path folder) throws Exception {
        Server server = new Server(folder);
        rig.own(server::close);
        int port = Live.port();
        String url = "rtsp://me:hush@127.0.0.1:" + port + "/hush/cam?token=hush";
        String spec = "{'name':'keyed','input':{'type':'rtsp','listen':true,'url':'" + url + "'},'outputs':[]}";
        String path = "/pipelines/"
                + server.call(201, "POST /pipelines", spec).path("id").asText();
        Live.awaitBound(port);
        String publish = "-re " + Ffmpeg.PATTERN + " -t 60 " + Ffmpeg.H264 + " -tune zerolatency -f rtsp ";

        assertThat(rig.own(Ffmpeg.start(publish + url.replace("me:hush", "me:hush-not")))
                        .status())
                .isNotZero();
        rig.own(Ffmpeg.start(publish + url));

        Live.until(() -> assertThat(server.get(path).path("state").asText()).isEqualTo("receiving"));
        assertThat(server.get(path) + server.output())
                .contains("was turned away")
                .doesNotContain("hush");
    }
}
