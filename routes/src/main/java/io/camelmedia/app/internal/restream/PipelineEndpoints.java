package io.camelmedia.app.internal.restream;

import io.camelmedia.app.internal.endpoints.UnsharedEndpoints;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ndi.NdiEndpoint;
import io.camelmedia.srt.SrtEndpoint;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;

/**
 * Makes the endpoints of one run of a pipeline. Their URIs are fixed text and an id of ours; what an operator has written reaches them only
 * through setters, where Camel reads nothing into it.
 */
record PipelineEndpoints(CamelContext context, String unique) {

    /** The way from a media playlist to {@code keys}, under the same pass. */
    static final String KEY_URL = "../../../../keys/";

    private <T extends Endpoint> T make(String uri, Class<T> type) {
        return type.cast(UnsharedEndpoints.endpoint(context, uri, Map.of()));
    }

    /** Returns it once its options have been checked. */
    Endpoint input(PipelineSpec.Link link) throws Exception {
        Endpoint endpoint = switch (link.type()) {
            case "srt" -> srt(link);
            case "pipeline" -> make("ffmpeg:channel:" + link.source(), Endpoint.class);
            case "ndi" -> ndi(link);
            default -> source(link);
        };
        if (endpoint instanceof SrtEndpoint srt
                && link.listen()
                && srt.getComponent().hasLibsrt()) {
            srt.getOptions().setMaxConnections(1);
        }
        endpoint.createConsumer(exchange -> {});
        return endpoint;
    }

    private Endpoint source(PipelineSpec.Link link) {
        FfmpegEndpoint source = make("ffmpeg:source?name=" + unique, FfmpegEndpoint.class);
        source.getCommon().setUrl(Objects.requireNonNullElse(link.url(), "test"));
        source.getLiveOptions().setListen(link.listen());
        source.getLiveOptions().setLive(true);
        return source;
    }

    private Endpoint srt(PipelineSpec.Link link) {
        PipelineSpec.Srt options = Objects.requireNonNull(link.srt());
        SrtEndpoint srt =
                make("srt:" + unique + ":1?mode=" + (link.listen() ? "listener" : "caller"), SrtEndpoint.class);
        srt.setHost(link.uri().getHost().replaceAll("[\\[\\]]", ""));
        srt.setPort(link.uri().getPort());
        srt.getSocket().setPassphrase(options.passphrase());
        srt.getSocket().setStreamid(options.streamId());
        srt.getSocket().setLatency(options.latency() == null ? null : options.latency() + "ms");
        return srt;
    }

    private Endpoint ndi(PipelineSpec.Link link) {
        NdiEndpoint ndi = make("ndi:" + unique, NdiEndpoint.class);
        ndi.setSource(Objects.requireNonNull(link.source()));
        ndi.getOptions().setAddress(link.address());
        return ndi;
    }

    Endpoint transcode(PipelineSpec.Transcode options) throws Exception {
        FfmpegEndpoint transcode = make("ffmpeg:transcode", FfmpegEndpoint.class);
        transcode.getVideo().setLadder(options.ladder());
        transcode.getVideo().setVideoCodec(options.videoCodec());
        transcode.getVideo().setVideoBitrate(options.videoBitrate());
        transcode.getVideo().setFrameRate(options.frameRate());
        transcode.getAudio().setAudioBitrate(options.audioBitrate());
        transcode.createProducer();
        return transcode;
    }

    Endpoint output(PipelineSpec.Link link) throws Exception {
        Endpoint endpoint = switch (link.type()) {
            case "recording" -> context.getEndpoint(Pipelines.RECORD);
            case "player" -> player(Objects.requireNonNull(link.player()));
            case "srt" -> srt(link);
            case "ndi" -> ndi(link);
            default -> {
                FfmpegEndpoint push = make("ffmpeg:write", FfmpegEndpoint.class);
                push.getCommon().setUrl(link.url());
                yield push;
            }
        };
        endpoint.createProducer();
        return endpoint;
    }

    private Endpoint player(PipelineSpec.Player player) {
        return make(
                "ffmpeg:package?sink=ffmpeg:origin&lowLatency=" + player.lowLatency()
                        + (player.encrypt()
                                ? "&encryption=aes-128&keyRotation=30&keySink=" + Pipelines.KEYS + "&keyUrl=" + KEY_URL
                                : ""),
                Endpoint.class);
    }
}
