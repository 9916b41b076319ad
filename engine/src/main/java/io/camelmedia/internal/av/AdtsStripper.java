package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_get_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_init;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_bsf_send_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;

import org.bytedeco.ffmpeg.avcodec.AVBSFContext;

/**
 * Takes the ADTS header off each AAC packet, as MP4 requires. FFmpeg does that by itself for a whole file, but not for
 * fragments.
 */
final class AdtsStripper extends NativeObject {
    private final AVBSFContext context = new AVBSFContext(null);

    AdtsStripper(CodecParameters parameters) {
        initialise(() -> {
            Av.check(av_bsf_alloc(av_bsf_get_by_name("aac_adtstoasc"), context), "convert AAC");
            Av.check(avcodec_parameters_copy(context.par_in(), parameters.pointer()), "convert AAC");
            Av.check(av_bsf_init(context), "convert AAC");
        });
    }

    /** Changes the packet in place, and returns false if it is too damaged to keep. */
    boolean strip(Packet packet) {
        checkOpen();
        return av_bsf_send_packet(context, packet.pointer()) >= 0
                && av_bsf_receive_packet(context, packet.pointer()) >= 0;
    }

    @Override
    void free() {
        av_bsf_free(context);
    }
}
