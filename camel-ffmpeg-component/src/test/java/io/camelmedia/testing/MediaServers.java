package io.camelmedia.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Other people's streaming servers, on loopback for the length of one test. */
public final class MediaServers {
    public static final String RTSP_PASSWORD = "p@ss:w/rd#1";
    private static final String PYTHON = "/usr/bin/python3";
    private static final String RTMP_MODULE = "/usr/lib/nginx/modules/ngx_rtmp_module.so";

    private MediaServers() {}

    /** Starts nginx-rtmp with the application {@code live}. */
    public static Background rtmp(Rig rig, int port) throws IOException {
        Peers.installed(RTMP_MODULE);
        Path settings =
                Files.writeString(rig.file("nginx.conf"), """
                load_module %s;
                daemon off; master_process off; pid %s; error_log stderr;
                events {}
                rtmp { access_log off; server { listen 127.0.0.1:%d; application live { live on; wait_key on; } } }
                """.formatted(RTMP_MODULE, rig.file("nginx.pid"), port));
        return start(rig, port, Peers.program("nginx"), "-e", "stderr", "-c", settings.toString());
    }

    /** Starts GStreamer's RTSP server, with a clip as its camera's video. It records to {@code recorded.h264}. */
    public static Background rtsp(Rig rig, int port, Path clip) {
        Peers.installed(PYTHON);
        assumeTrue(
                Command.run(new ProcessBuilder(PYTHON, "-c", "import gi; gi.require_version('GstRtspServer', '1.0')"))
                                .status()
                        == 0,
                "GStreamer's RTSP server is not installed; scripts/test installs it");
        return start(
                rig,
                port,
                PYTHON,
                Peers.root()
                        .resolve("camel-ffmpeg-component/src/test/resources/rtsp_server.py")
                        .toString(),
                Integer.toString(port),
                RTSP_PASSWORD,
                clip.toString(),
                rig.file("recorded.h264").toString());
    }

    private static Background start(Rig rig, int port, String... command) {
        Background server = rig.own(new Background(new ProcessBuilder(command)));
        Live.awaitBound(port);
        return server;
    }
}
