package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_STREAM;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BYTE;
import static org.bytedeco.ffmpeg.global.avformat.av_probe_input_buffer2;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_free;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set_int;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.InvalidMediaException.Reason;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/**
 * Reads one self-contained media file. FFmpeg is given the bytes alone, with no name and no protocol, so nothing in
 * the file can make it open anything else.
 */
public final class Demuxer extends NativeObject implements PacketReader {
    /** Containers that hold their own media. Playlists, scripts and the formats that match any text are left out. */
    private static final Set<String> CONTAINERS =
            Set.of(("mov matroska mpegts mpeg flv live_flv avi asf ogg mxf nut rm wtv dv gxf ivf "
                            + "yuv4mpegpipe gif apng h264 hevc vvc av1 obu m4v mpegvideo vc1 h263 dnxhd dhav mp3 aac loas ac3 eac3 dts truehd "
                            + "flac wav w64 aiff caf au amr ape wv tta webvtt")
                    .split(" "));

    private static final int MOST_ERRORS_IN_A_ROW = 1000;

    private final String label;
    private final Limits limits;
    private final SourceIo io;
    private final AVFormatContext context;
    private List<StreamInfo> streams = List.of();
    private String format = "";

    /**
     * Opens the input and reads enough of it to describe its streams.
     *
     * @param label what errors call the input
     * @param checkpoint runs before each read, and cancels by throwing
     */
    public Demuxer(ByteSource source, String label, Limits limits, Runnable checkpoint) {
        this.label = label;
        this.limits = limits;
        io = new SourceIo(source, checkpoint);
        context = Av.allocated(avformat_alloc_context());
        initialise(() -> {
            NativeLog.takeError();
            AVInputFormat detected = detect(io, label);
            format = name(detected);
            open(detected);
            limits.check(label, describeStreams());
            analyse();
            streams = describeStreams();
            limits.check(label, streams);
        });
    }

    private static String name(AVInputFormat format) {
        return Av.text(format.name(), "").split(",", 2)[0];
    }

    /** Tells the container from the bytes, and refuses any that does not hold its own media. */
    static AVInputFormat detect(CustomIo io, String label) {
        AVInputFormat detected = new AVInputFormat(null);
        int score = av_probe_input_buffer2(io.context, detected, "", null, 0, 0);
        io.rethrow();
        String format = score < 0 ? "" : name(detected);
        if (!CONTAINERS.contains(format)) {
            String looksLike = format.isEmpty() ? "" : " (it looks like " + Av.text(detected.long_name(), format) + ")";
            throw new InvalidMediaException(
                    Reason.NOT_MEDIA,
                    label + " is not a video or audio file" + looksLike
                            + "; supply the media itself, such as an MP4, Matroska or MPEG-TS file");
        }
        return detected;
    }

    private void open(AVInputFormat detected) {
        context.pb(io.context).max_streams(limits.maxTracks() + 1);
        av_opt_set(context, "protocol_whitelist", "none", 0);
        checkHeader(avformat_open_input(context, "", detected, null));
    }

    /** Decodes the first few frames for what the header leaves out. */
    private void analyse() {
        int count = context.nb_streams();
        try (PointerPointer<AVDictionary> options = new PointerPointer<>(Math.max(1L, count))) {
            for (int i = 0; i < count; i++) {
                AVDictionary one = new AVDictionary(null);
                av_dict_set_int(one, "max_pixels", limits.maxDecoderPixels(), 0);
                options.put(i, one);
            }
            int code = avformat_find_stream_info(context, options);
            for (int i = 0; i < count; i++) {
                av_dict_free(new AVDictionary(options.get(i)));
            }
            checkHeader(code);
        }
    }

    private void checkHeader(int code) {
        io.rethrow();
        String complaint = code < 0 ? Av.explain(code) : String.valueOf(NativeLog.takeError());
        checkLimits(complaint);
        if (code < 0) {
            throw new InvalidMediaException(
                    Reason.DAMAGED, label + " is damaged or incomplete (" + complaint + "); export or upload it again");
        }
    }

    /** FFmpeg enforces the limits that it was given, and says which was met only in its log. */
    private void checkLimits(String complaint) {
        limits.checkTracks(label, complaint.contains("max_streams") ? Integer.MAX_VALUE : 0);
        if (complaint.contains("max pixel count")) {
            throw limits.tooLarge(label, "very large pictures");
        }
    }

    private List<StreamInfo> describeStreams() {
        return IntStream.range(0, context.nb_streams())
                .mapToObj(i -> StreamDescriber.describe(context, context.streams(i)))
                .toList();
    }

    @Override
    public Container container() {
        checkOpen();
        return new Container(
                format,
                context.duration() > 0 ? context.duration() : Time.NONE,
                context.duration_estimation_method() == AVFMT_DURATION_FROM_STREAM,
                format.equals("mpegts") || format.equals("mpeg"));
    }

    @Override
    public List<StreamInfo> streams() {
        return streams;
    }

    @Override
    public CodecParameters parameters(int stream) {
        checkOpen();
        return StreamDescriber.parameters(context, context.streams(Objects.checkIndex(stream, streams.size())));
    }

    @Override
    public @Nullable Packet read() {
        checkOpen();
        Packet packet = new Packet();
        try {
            if (readInto(packet.pointer())) {
                packet.setTimeBase(streams.get(packet.stream()).timeBase());
                return packet;
            }
        } catch (RuntimeException | Error e) {
            packet.close();
            throw e;
        }
        packet.close();
        return null;
    }

    @Override
    public boolean seekToTime(int stream, long ticks) {
        return seek(stream, ticks, AVSEEK_FLAG_BACKWARD);
    }

    @Override
    public boolean seekToByte(long position) {
        return seek(-1, position, AVSEEK_FLAG_BYTE);
    }

    private boolean seek(int stream, long target, int flags) {
        checkOpen();
        int code = av_seek_frame(context, stream, target, flags);
        io.rethrow();
        return code >= 0;
    }

    private boolean readInto(AVPacket packet) {
        int errors = 0;
        while (true) {
            int code = av_read_frame(context, packet);
            io.rethrow();
            if (code == AVERROR_EOF) {
                return false;
            }
            if (code >= 0) {
                if (packet.stream_index() < streams.size()) {
                    return true;
                }
                // A stream that was not there at the probe is in no selection.
                av_packet_unref(packet);
            } else if (!Av.tryAgain(code) || ++errors > MOST_ERRORS_IN_A_ROW) {
                String complaint = Av.explain(code);
                checkLimits(complaint);
                if (io.context.eof_reached() == 0) {
                    throw new InvalidMediaException(
                            Reason.DAMAGED, label + " is damaged (" + complaint + "); export or upload it again");
                }
                if (container().broadcast()) {
                    return false;
                }
                throw new InvalidMediaException(
                        Reason.TRUNCATED,
                        label + " is cut short: it ends in the middle of a packet; upload or copy it again");
            }
        }
    }

    @Override
    void free() {
        avformat_close_input(context);
        io.close();
    }
}
