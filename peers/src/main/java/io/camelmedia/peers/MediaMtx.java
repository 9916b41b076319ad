package io.camelmedia.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** MediaMTX on loopback, with RTSP, RTMP, SRT and HLS. */
public final class MediaMtx {
    /** From the project's folder. */
    public static final String PROGRAM = "peers/conda/mediamtx/bin/mediamtx";

    private MediaMtx() {}

    /** Its ports. RTP needs an even one, and takes the next for RTCP. */
    public record Ports(int rtsp, int rtp, int rtmp, int srt, int hls) {}

    /**
     * Writes its settings, and returns the file that is the program's one argument.
     *
     * @param more YAML that is added to them
     */
    public static Path settings(Path folder, Ports ports, String more) throws IOException {
        String listeners = """
                webrtc: false
                rtspTransports: [udp, tcp]
                rtspAddress: 127.0.0.1:%d
                rtpAddress: 127.0.0.1:%d
                rtcpAddress: 127.0.0.1:%d
                rtmpAddress: 127.0.0.1:%d
                srtAddress: 127.0.0.1:%d
                hlsAddress: 127.0.0.1:%d
                hlsAlwaysRemux: true
                paths:
                  all_others:
                """.formatted(ports.rtsp, ports.rtp, ports.rtp + 1, ports.rtmp, ports.srt, ports.hls);
        return Files.writeString(folder.resolve("mediamtx.yml"), listeners + more);
    }
}
