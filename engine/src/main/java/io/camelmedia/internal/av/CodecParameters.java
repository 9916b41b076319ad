package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_INTRA_ONLY;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_PROGRESSIVE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_UNKNOWN;
import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_audio_frame_duration2;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_profile_name;
import static org.bytedeco.ffmpeg.global.avformat.av_mime_codec_str;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.av_bprint_init;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avutil.AVBPrint;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;

/** What a decoder or a muxer must know of a track: an independent copy. */
public final class CodecParameters extends NativeObject {
    private static final int LONGEST_CODEC_STRING = 128;

    private final AVCodecParameters pointer;

    CodecParameters() {
        pointer = Av.allocated(avcodec_parameters_alloc());
    }

    static CodecParameters copyOf(AVCodecParameters source) {
        CodecParameters copy = new CodecParameters();
        copy.initialise(() -> Av.check(avcodec_parameters_copy(copy.pointer, source), "copy codec parameters"));
        return copy;
    }

    static CodecParameters of(AVCodecContext codec) {
        CodecParameters copy = new CodecParameters();
        copy.initialise(() -> Av.check(avcodec_parameters_from_context(copy.pointer, codec), "read codec parameters"));
        return copy;
    }

    AVCodecParameters pointer() {
        checkOpen();
        return pointer;
    }

    public CodecParameters copy() {
        return copyOf(pointer());
    }

    public String codec() {
        return Av.text(avcodec_get_name(pointer().codec_id()), "none");
    }

    public VideoFormat videoFormat() {
        AVCodecParameters codec = pointer();
        return new VideoFormat(
                new Size(codec.width(), codec.height()),
                Av.rational(codec.sample_aspect_ratio(), Rational.ONE),
                Av.pixelFormat(codec.format()),
                new Colour(
                        codec.color_primaries(),
                        codec.color_trc(),
                        codec.color_space(),
                        codec.color_range() == AVCOL_RANGE_JPEG));
    }

    public Orientation orientation() {
        AVPacketSideData side = av_packet_side_data_get(
                pointer().coded_side_data(), pointer.nb_coded_side_data(), AV_PKT_DATA_DISPLAYMATRIX);
        if (!Av.present(side) || side.size() < 9 * Integer.BYTES) {
            return Orientation.UPRIGHT;
        }
        IntPointer matrix = new IntPointer(side.data());
        return Orientation.ofMatrix(matrix.get(0), matrix.get(1), matrix.get(3), matrix.get(4));
    }

    public AudioFormat audioFormat() {
        return Av.audioFormat(pointer().sample_rate(), pointer.ch_layout(), pointer.format());
    }

    /** Returns how many samples an audio packet of this size holds, or 0 if only decoding would tell. */
    public int samplesIn(int packetBytes) {
        return av_get_audio_frame_duration2(pointer(), packetBytes);
    }

    /** Returns a copy of the codec's out-of-band header, which may be empty. */
    public byte[] header() {
        byte[] header = new byte[pointer().extradata_size()];
        Av.view(pointer.extradata(), header.length).get(header);
        return header;
    }

    public void setHeader(byte[] header) {
        BytePointer copy =
                new BytePointer(Av.allocated(av_mallocz((long) header.length + AV_INPUT_BUFFER_PADDING_SIZE)));
        copy.put(header, 0, header.length);
        av_free(pointer().extradata());
        pointer.extradata(copy).extradata_size(header.length);
    }

    public boolean decodable() {
        return Av.present(avcodec_find_decoder(pointer().codec_id()));
    }

    /** Returns whether every packet of the codec is a keyframe. */
    public boolean intraOnly() {
        AVCodecDescriptor descriptor = avcodec_descriptor_get(pointer().codec_id());
        return Av.present(descriptor) && (descriptor.props() & AV_CODEC_PROP_INTRA_ONLY) != 0;
    }

    /** Returns the frame rate that the bitstream states, if it does. */
    public Optional<Rational> frameRate() {
        return pointer().framerate().num() > 0
                ? Optional.of(Av.rational(pointer.framerate(), Rational.ONE))
                : Optional.empty();
    }

    public boolean interlaced() {
        return pointer().field_order() != AV_FIELD_UNKNOWN && pointer.field_order() != AV_FIELD_PROGRESSIVE;
    }

    public int reorderDelay() {
        return pointer().video_delay();
    }

    @Nullable
    String profile() {
        String name = Av.text(avcodec_profile_name(pointer().codec_id(), pointer.profile()), "");
        return name.isEmpty() ? null : name;
    }

    StreamInfo.Video video(Rational frameRate) {
        return new StreamInfo.Video(
                videoFormat(), orientation(), frameRate, interlaced(), pointer().level(), reorderDelay());
    }

    /** Describes a track of a live stream: video if it has a frame rate, and otherwise audio. */
    public StreamInfo describe(int index, Rational timeBase, @Nullable Rational frameRate, StreamInfo.Labels labels) {
        return new StreamInfo(
                index,
                frameRate == null ? TrackType.AUDIO : TrackType.VIDEO,
                codec(),
                profile(),
                true,
                timeBase,
                0,
                Time.NONE,
                0,
                labels,
                frameRate == null ? null : video(frameRate),
                frameRate == null ? audioFormat() : null);
    }

    /** Returns the RFC 6381 name of the codec as it is stored in MP4. */
    public String codecString(Rational frameRate) {
        try (CodecParameters stored = copy();
                AVBPrint text = new AVBPrint();
                AVRational rate = av_make_q(frameRate.num(), frameRate.den())) {
            stored.pointer.codec_tag(mp4Tag());
            av_bprint_init(text, 0, LONGEST_CODEC_STRING);
            Av.check(av_mime_codec_str(stored.pointer, rate, text), "name the codec " + codec());
            return Av.text(text.str(), "");
        }
    }

    /** Apple's players take HEVC only as hvc1; for other codecs 0 leaves the choice to the muxer. */
    int mp4Tag() {
        return pointer().codec_id() == AV_CODEC_ID_HEVC ? 'h' | 'v' << 8 | 'c' << 16 | '1' << 24 : 0;
    }

    @Override
    void free() {
        avcodec_parameters_free(pointer);
    }
}
