package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_init;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_list_parse_str;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_send_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;

import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVBSFContext;

/** Repeats a video's header before each keyframe, with start codes, for containers that have no other place for it. */
final class InlineHeaders extends NativeObject {
    static final Set<String> CONTAINERS = Set.of("h264", "hevc", "m4v", "mpeg2video", "mpeg", "vob", "dvd");

    private final AVBSFContext context = new AVBSFContext(null);

    InlineHeaders(CodecParameters parameters) {
        initialise(() -> {
            String codec = parameters.codec();
            Av.check(
                    av_bsf_list_parse_str(
                            (codec.matches("h264|hevc") ? codec + "_mp4toannexb," : "") + "dump_extra", context),
                    "find a bitstream filter");
            Av.check(avcodec_parameters_copy(context.par_in(), parameters.pointer()), "copy codec parameters");
            Av.check(av_bsf_init(context), "read the header of " + codec);
        });
    }

    /** Changes a packet in place. */
    void apply(Packet packet) {
        checkOpen();
        Av.check(av_bsf_send_packet(context, packet.pointer()), "repeat a header");
        Av.check(av_bsf_receive_packet(context, packet.pointer()), "repeat a header");
    }

    @Override
    void free() {
        av_bsf_free(context);
    }
}
