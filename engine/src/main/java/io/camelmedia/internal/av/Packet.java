package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_NEW_EXTRADATA;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_DISCARD;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_new_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_ref;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.jspecify.annotations.Nullable;

/** One compressed unit of a track. Its times are ticks of {@link #timeBase()}, or {@link Time#NONE}. */
public final class Packet extends NativeObject {
    private final AVPacket pointer;
    private Rational timeBase = Rational.MICROS;
    private boolean newFormat;

    Packet() {
        pointer = Av.allocated(av_packet_alloc());
    }

    AVPacket pointer() {
        checkOpen();
        return pointer;
    }

    /** Returns a second owner of the same bytes, with its own times. */
    public Packet share() {
        Packet copy = new Packet();
        copy.initialise(() -> Av.check(av_packet_ref(copy.pointer, pointer()), "share a packet"));
        copy.timeBase = timeBase;
        return copy;
    }

    public int stream() {
        return pointer().stream_index();
    }

    public void setStream(int index) {
        pointer().stream_index(index);
    }

    public Rational timeBase() {
        return timeBase;
    }

    void setTimeBase(Rational base) {
        timeBase = base;
    }

    public long pts() {
        return pointer().pts();
    }

    public long dts() {
        return pointer().dts();
    }

    public long duration() {
        return pointer().duration();
    }

    /** Returns when it is shown, in microseconds, going by the decoding time if the container stores no other. */
    public long time() {
        long ticks = pts() == Time.NONE ? dts() : pts();
        return ticks == Time.NONE ? Time.NONE : timeBase.toMicros(ticks);
    }

    /** Returns when it is decoded, in microseconds, going by the presentation time if the container stores no other. */
    public long decodeTime() {
        return dts() == Time.NONE ? time() : timeBase.toMicros(dts());
    }

    /** Returns when it ends, in microseconds. */
    public long endTime() {
        return time() + timeBase.toMicros(duration());
    }

    public void setTimes(long pts, long dts) {
        pointer().pts(pts).dts(dts);
    }

    public void setDuration(long ticks) {
        pointer().duration(ticks);
    }

    public void shift(long ticks) {
        setTimes(pts() == Time.NONE ? Time.NONE : pts() + ticks, dts() == Time.NONE ? Time.NONE : dts() + ticks);
    }

    public void rescale(Rational to) {
        if (!to.equals(timeBase)) {
            setTimes(rescaled(pts(), to), rescaled(dts(), to));
            setDuration(timeBase.rescale(duration(), to));
            timeBase = to;
        }
    }

    private long rescaled(long ticks, Rational to) {
        return ticks == Time.NONE ? ticks : timeBase.rescale(ticks, to);
    }

    /** Returns the byte of its container at which it begins, or -1. */
    public long position() {
        return pointer().pos();
    }

    public boolean keyframe() {
        return (pointer().flags() & AV_PKT_FLAG_KEY) != 0;
    }

    /** Returns whether the container found it damaged or incomplete. */
    public boolean corrupt() {
        return (pointer().flags() & AV_PKT_FLAG_CORRUPT) != 0;
    }

    /** Returns whether an edit list hides it: it is decoded for the sake of others, and not shown. */
    public boolean hidden() {
        return (pointer().flags() & AV_PKT_FLAG_DISCARD) != 0;
    }

    /** Returns whether the container replaces the codec's parameters at this packet. */
    public boolean changesParameters() {
        return Av.present(
                av_packet_side_data_get(pointer().side_data(), pointer.side_data_elems(), AV_PKT_DATA_NEW_EXTRADATA));
    }

    /** Gives the codec a new header from this packet on. */
    public void replaceParameters(byte[] header) {
        Av.allocated(av_packet_new_side_data(pointer(), AV_PKT_DATA_NEW_EXTRADATA, header.length))
                .put(header, 0, header.length);
    }

    /** Returns and removes the header that the container gives the codec from this packet on, if it gives one. */
    public byte @Nullable [] takeParameters() {
        if (pointer().side_data_elems() == 0) {
            return null;
        }
        AVPacketSideData side =
                av_packet_side_data_get(pointer.side_data(), pointer.side_data_elems(), AV_PKT_DATA_NEW_EXTRADATA);
        byte[] header = Av.present(side) ? new byte[(int) side.size()] : null;
        if (header != null) {
            side.data().get(header);
        }
        av_packet_free_side_data(pointer);
        return header;
    }

    /** Says that its track's parameters have changed, where its codec cannot. Copies of it do not say so. */
    public void markNewFormat() {
        newFormat = true;
    }

    public boolean newFormat() {
        return newFormat;
    }

    public void markKeyframe() {
        pointer().flags(pointer.flags() | AV_PKT_FLAG_KEY);
    }

    /** Leaves out the first bytes. */
    public void skip(int count) {
        Objects.checkIndex(count, size());
        pointer.data(pointer.data().position(count)).size(size() - count);
    }

    public int size() {
        return pointer().size();
    }

    /** Returns a view of the bytes, valid until this packet is closed. */
    public ByteBuffer data() {
        return Av.view(pointer().data(), size());
    }

    @Override
    void free() {
        av_packet_free(pointer);
    }
}
