package io.camelmedia.internal.av;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.jspecify.annotations.Nullable;

/**
 * Reads a live connection. It analyses nothing, so packets come at once and with just the timestamps that were sent;
 * a stream may appear at any time, and its description may be incomplete. A failure is an {@link AvException}.
 */
public final class LiveDemuxer extends NativeObject implements PacketReader {
    private static final long DEVICE_POLL_NANOS = 2_000_000;

    private final AVFormatContext context = Av.allocated(avformat_alloc_context());
    private final List<Rational> timeBases = new ArrayList<>();
    private final BooleanSupplier interrupted;
    private final Interrupt interrupt;
    private final @Nullable CustomIo io;

    private LiveDemuxer(@Nullable CustomIo io, Limits limits, BooleanSupplier interrupted) {
        this.interrupted = interrupted;
        interrupt = new Interrupt(interrupted);
        interrupt.install(context);
        this.io = io;
        context.max_streams(limits.maxTracks()).correct_ts_overflow(0);
        context.flags(context.flags() | AVFormatContext.AVFMT_FLAG_NOFILLIN);
    }

    /** Connects, or waits for packets that need no connection. */
    public static LiveDemuxer open(Address address, Limits limits, BooleanSupplier interrupted) {
        LiveDemuxer demuxer = new LiveDemuxer(null, limits, interrupted);
        demuxer.initialise(() -> Av.check(
                demuxer.open(address, address.format() == null ? null : av_find_input_format(address.format())),
                "connect"));
        return demuxer;
    }

    /** Opens a camera or a microphone. */
    public static LiveDemuxer capture(Address device, Limits limits, BooleanSupplier interrupted) {
        LiveDemuxer demuxer = new LiveDemuxer(null, limits, interrupted);
        demuxer.initialise(() -> {
            // Devices do not ask the interrupt callback.
            demuxer.context.flags(demuxer.context.flags() | AVFormatContext.AVFMT_FLAG_NONBLOCK);
            Av.check(demuxer.open(device, Av.allocated(av_find_input_format(device.format()))), "open the device");
        });
        return demuxer;
    }

    /** Reads a container that holds its own media from a stream, which it takes over. */
    public static LiveDemuxer read(InputStream bytes, String label, Limits limits, BooleanSupplier interrupted) {
        return read(bytes, io -> Demuxer.detect(io, label), limits, interrupted);
    }

    /** Reads what can only be MPEG-TS. */
    public static LiveDemuxer readTransport(InputStream bytes, Limits limits, BooleanSupplier interrupted) {
        return read(bytes, io -> av_find_input_format("mpegts"), limits, interrupted);
    }

    /** Reads what can only be FLV. */
    public static LiveDemuxer readFlv(InputStream bytes, Limits limits, BooleanSupplier interrupted) {
        return read(bytes, io -> av_find_input_format("flv"), limits, interrupted);
    }

    /**
     * Reads the RTP and RTCP packets of a session, and opens no port.
     *
     * @param packets gives one packet for each read, and is taken over
     * @param reorder whether they may come out of order
     */
    public static LiveDemuxer readRtp(
            String sdp, InputStream packets, boolean reorder, Limits limits, BooleanSupplier interrupted) {
        StreamIo io = StreamIo.ofPackets(packets);
        LiveDemuxer demuxer = new LiveDemuxer(io, limits, interrupted);
        demuxer.initialise(() -> {
            Map<String, String> options = Map.of("sdp_flags", "custom_io", "reorder_queue_size", reorder ? "-1" : "0");
            try (StreamIo description = new StreamIo(new ByteArrayInputStream(sdp.getBytes(ISO_8859_1)))) {
                demuxer.context.pb(description.context);
                Av.check(
                        demuxer.open(new Address("", null, "none", options), av_find_input_format("sdp")),
                        "read the description of the stream");
                demuxer.context.pb(io.context);
            }
        });
        return demuxer;
    }

    private static LiveDemuxer read(
            InputStream bytes, Function<StreamIo, AVInputFormat> kind, Limits limits, BooleanSupplier interrupted) {
        StreamIo io = new StreamIo(bytes);
        LiveDemuxer demuxer = new LiveDemuxer(io, limits, interrupted);
        demuxer.initialise(() -> {
            AVInputFormat format = kind.apply(io);
            demuxer.context.pb(io.context);
            int code = demuxer.open(new Address("", null, "none", Map.of()), format);
            io.rethrow();
            Av.check(code, "read the stream");
        });
        return demuxer;
    }

    private int open(Address address, @Nullable AVInputFormat format) {
        NativeLog.takeError();
        try (Dictionary options = address.dictionary()) {
            return avformat_open_input(context, address.url(), format, options.pointer);
        }
    }

    @Override
    public Container container() {
        checkOpen();
        return new Container(Av.text(context.iformat().name(), "").split(",", 2)[0], Time.NONE, false, true);
    }

    @Override
    public List<StreamInfo> streams() {
        checkOpen();
        return IntStream.range(0, context.nb_streams())
                .mapToObj(i -> StreamDescriber.describe(context, context.streams(i)))
                .toList();
    }

    @Override
    public CodecParameters parameters(int stream) {
        checkOpen();
        return StreamDescriber.parameters(context, context.streams(Objects.checkIndex(stream, context.nb_streams())));
    }

    @Override
    public @Nullable Packet read() {
        checkOpen();
        Packet packet = new Packet();
        packet.initialise(() -> fill(packet));
        if (packet.size() > 0) {
            return packet;
        }
        packet.close();
        return null;
    }

    /** Leaves the packet empty at the end of the stream. */
    private void fill(Packet packet) {
        while (!interrupted.getAsBoolean()) {
            NativeLog.takeError();
            int code = av_read_frame(context, packet.pointer());
            if (io != null) {
                io.rethrow();
            }
            if (code == AVERROR_EOF) {
                return;
            }
            if (Av.tryAgain(code)) {
                LockSupport.parkNanos(DEVICE_POLL_NANOS);
            } else if (Av.check(code, "read the stream") >= 0 && packet.size() > 0) {
                while (timeBases.size() <= packet.stream()) {
                    timeBases.add(Av.rational(context.streams(timeBases.size()).time_base(), Rational.MPEG_CLOCK));
                }
                packet.setTimeBase(timeBases.get(packet.stream()));
                return;
            }
            av_packet_unref(packet.pointer());
        }
    }

    @Override
    void free() {
        avformat_close_input(context);
        interrupt.close();
        if (io != null) {
            io.close();
        }
    }
}
