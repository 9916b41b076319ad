package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_A53_CC;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_NONE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_new_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_remove_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_samples_copy;
import static org.bytedeco.ffmpeg.global.avutil.av_samples_set_silence;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.VideoFormat;
import java.util.Objects;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.javacpp.Pointer;

/** A decoded video frame or a run of audio samples, in native memory. Its times are ticks of {@link #timeBase()}. */
public final class Frame extends NativeObject {
    private final AVFrame pointer;
    private Rational timeBase;

    Frame(Rational timeBase) {
        this.pointer = Av.allocated(av_frame_alloc());
        this.timeBase = timeBase;
    }

    public static Frame silence(AudioFormat format, int samples) {
        Frame frame = new Frame(format.timeBase());
        frame.initialise(() -> {
            int sampleFormat = av_get_sample_fmt(format.sampleFormat());
            frame.pointer.format(sampleFormat).sample_rate(format.sampleRate()).nb_samples(samples);
            Av.setLayout(frame.pointer.ch_layout(), format);
            Av.check(av_frame_get_buffer(frame.pointer, 0), "allocate samples");
            av_samples_set_silence(frame.pointer.extended_data(), 0, samples, format.channels(), sampleFormat);
        });
        return frame;
    }

    AVFrame pointer() {
        checkOpen();
        return pointer;
    }

    /** Returns a second owner of the same pixels or samples, with its own times. */
    public Frame share() {
        Frame copy = new Frame(timeBase);
        copy.initialise(() -> Av.check(av_frame_ref(copy.pointer, pointer()), "share a frame"));
        return copy;
    }

    /** Returns a copy of some of the samples. */
    public Frame slice(int from, int count) {
        AudioFormat format = audioFormat();
        Objects.checkFromIndexSize(from, count, samples());
        Frame part = silence(format, count);
        av_samples_copy(
                part.pointer.extended_data(),
                pointer.extended_data(),
                0,
                from,
                count,
                format.channels(),
                pointer.format());
        return part;
    }

    public Rational timeBase() {
        return timeBase;
    }

    public long pts() {
        return pointer().pts();
    }

    public long duration() {
        return pointer().duration();
    }

    /** Returns when it is shown, in microseconds. */
    public long time() {
        return timeBase.toMicros(pts());
    }

    public void setTime(long pts, long duration, Rational base) {
        pointer().pts(pts).duration(duration);
        timeBase = base;
    }

    public int samples() {
        return pointer().nb_samples();
    }

    public AudioFormat audioFormat() {
        return Av.audioFormat(pointer().sample_rate(), pointer.ch_layout(), pointer.format());
    }

    public VideoFormat videoFormat() {
        AVFrame frame = pointer();
        return new VideoFormat(
                new Size(frame.width(), frame.height()),
                Av.rational(frame.sample_aspect_ratio(), Rational.ONE),
                Av.pixelFormat(frame.format()),
                new Colour(
                        frame.color_primaries(),
                        frame.color_trc(),
                        frame.colorspace(),
                        frame.color_range() == AVCOL_RANGE_JPEG));
    }

    /** States how the pixels are to be read; it does not change them. */
    public void describe(Rational pixelAspect, Colour colour) {
        Av.set(pointer().sample_aspect_ratio(), pixelAspect);
        pointer.color_primaries(colour.primaries()).color_trc(colour.transfer()).colorspace(colour.matrix());
        pointer.color_range(colour.fullRange() ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG);
    }

    public boolean keyframe() {
        return (pointer().flags() & AVFrame.AV_FRAME_FLAG_KEY) != 0;
    }

    /** Copies another frame's embedded captions. */
    public void takeCaptionsOf(Frame other) {
        AVFrameSideData captions = av_frame_get_side_data(other.pointer(), AV_FRAME_DATA_A53_CC);
        if (Av.present(captions)) {
            Pointer.memcpy(
                    Av.allocated(av_frame_new_side_data(pointer(), AV_FRAME_DATA_A53_CC, captions.size()))
                            .data(),
                    captions.data(),
                    captions.size());
        }
    }

    public boolean interlaced() {
        return (pointer().flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0;
    }

    /** Asks the encoder for a keyframe here, or else leaves the choice of frame type to it. */
    public void forceKeyframe(boolean key) {
        pointer().pict_type(key ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE);
        pointer.flags(key ? pointer.flags() | AVFrame.AV_FRAME_FLAG_KEY : pointer.flags() & ~AVFrame.AV_FRAME_FLAG_KEY);
    }

    /** Removes embedded captions, which a repeated frame must not say twice. */
    public void dropCaptions() {
        av_frame_remove_side_data(pointer(), AV_FRAME_DATA_A53_CC);
    }

    @Override
    void free() {
        av_frame_free(pointer);
    }
}
