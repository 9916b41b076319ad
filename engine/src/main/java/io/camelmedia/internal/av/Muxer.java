package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_DEFAULT;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_FORCED;
import static org.bytedeco.ffmpeg.global.avformat.av_interleaved_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_close;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.StreamInfo;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.jspecify.annotations.Nullable;

/** Writes packets into a container, in memory, in a file or over a connection. Add the streams, start, write, finish. */
public final class Muxer extends NativeObject {
    private final AVFormatContext context = new AVFormatContext(null);
    private final List<Rational> timeBases = new ArrayList<>();
    private final List<MonotonicDts> times = new ArrayList<>();
    private final Map<Integer, AdtsStripper> strippers = new HashMap<>();
    private final Map<Integer, InlineHeaders> headers = new HashMap<>();
    private final boolean headless;
    private final boolean mp4;
    private final boolean avi;
    private final @Nullable MemoryIo memory;

    private final Interrupt interrupt;
    private final boolean interleaves;
    private final Map<String, String> connectionOptions = new HashMap<>();
    private boolean finished;

    private Muxer(String format, @Nullable Address address, boolean interleaves, BooleanSupplier interrupted) {
        this.interleaves = interleaves;
        mp4 = Set.of("mp4", "mov", "ipod").contains(format);
        avi = format.equals("avi");
        headless = InlineHeaders.CONTAINERS.contains(format);
        memory = address == null ? new MemoryIo() : null;
        interrupt = new Interrupt(interrupted);
        initialise(() -> {
            NativeLog.takeError();
            Av.check(
                    avformat_alloc_output_context2(context, null, format, address == null ? null : address.url()),
                    "write " + format);
            if (memory != null) {
                context.pb(memory.context).flush_packets(0);
            } else {
                open(Objects.requireNonNull(address));
            }
        });
    }

    private void open(Address address) {
        if (!interleaves) {
            interrupt.install(context.flush_packets(1));
        }
        if ((context.oformat().flags() & AVFMT_NOFILE) != 0) {
            // Such a muxer connects by itself, as it starts.
            connectionOptions.putAll(address.options());
            connectionOptions.put("protocol_whitelist", address.protocols());
            return;
        }
        AVIOContext opened = new AVIOContext(null);
        try (Dictionary options = address.dictionary()) {
            Av.check(
                    avio_open2(opened, address.url(), AVIO_FLAG_WRITE, context.interrupt_callback(), options.pointer),
                    interleaves ? "create the file" : "connect");
        }
        context.pb(opened);
    }

    /** Packets are written in the order given, and {@link #take} returns the bytes. */
    public static Muxer inMemory(String format) {
        return new Muxer(format, null, false, () -> false);
    }

    /** Packets are interleaved by time. */
    public static Muxer toFile(String format, Path file) {
        return new Muxer(
                format, new Address("file:" + file.toAbsolutePath(), format, "file", Map.of()), true, () -> false);
    }

    /** Connects. Packets are sent at once, in the order given. Any call gives up once the condition holds. */
    public static Muxer toAddress(Address address, BooleanSupplier interrupted) {
        return new Muxer(Objects.requireNonNull(address.format()), address, false, interrupted);
    }

    public void addStream(
            CodecParameters parameters, Rational timeBase, @Nullable Rational frameRate, StreamInfo.Labels labels) {
        checkOpen();
        AVStream stream = Av.allocated(avformat_new_stream(context, null));
        Av.check(avcodec_parameters_copy(stream.codecpar(), parameters.pointer()), "add a track");
        stream.codecpar().codec_tag(mp4 ? parameters.mp4Tag() : 0);
        stream.sample_aspect_ratio(stream.codecpar().sample_aspect_ratio());
        Av.set(stream.time_base(), timeBase);
        if (frameRate != null) {
            Av.set(stream.avg_frame_rate(), frameRate);
        }
        stream.disposition(
                (labels.preferred() ? AV_DISPOSITION_DEFAULT : 0) | (labels.forced() ? AV_DISPOSITION_FORCED : 0));
        AVDictionary tags = new AVDictionary(null);
        av_dict_set(tags, "language", labels.language(), 0);
        av_dict_set(tags, "title", labels.title(), 0);
        stream.metadata(tags);
        times.add(new MonotonicDts());
        boolean startCodes = avi && parameters.codec().matches("h264|hevc");
        if ((headless || startCodes) && frameRate != null && parameters.header().length > 0) {
            headers.put(stream.index(), new InlineHeaders(parameters));
            if (startCodes) {
                // A header from an MP4 would tell a reader that the packets have no start codes.
                stream.codecpar().extradata_size(0);
            }
        }
        if (mp4 && memory != null && parameters.codec().equals("aac") && parameters.header().length == 0) {
            strippers.put(stream.index(), new AdtsStripper(parameters));
        }
    }

    public void start(Map<String, String> options) {
        checkOpen();
        try (Dictionary dictionary = new Dictionary(options)) {
            connectionOptions.forEach((key, value) -> av_dict_set(dictionary.pointer, key, value, 0));
            check(
                    avformat_write_header(context, dictionary.pointer),
                    connectionOptions.isEmpty() ? "write the header" : "connect");
            if (connectionOptions.isEmpty()) {
                dictionary.requireConsumed("the muxer");
            }
        }
        for (int i = 0; i < context.nb_streams(); i++) {
            timeBases.add(Av.rational(context.streams(i).time_base(), Rational.MPEG_CLOCK));
        }
    }

    /** Returns the time base that the container chose for a stream when it started. */
    public Rational timeBase(int stream) {
        return timeBases.get(stream);
    }

    /** Gives a packet times that the container takes: in its stream's time base, so many ticks later, and rising. */
    public void retime(int stream, Packet packet, long ticks) {
        packet.rescale(timeBase(stream));
        if (ticks != 0) {
            packet.shift(ticks);
        }
        times.get(stream).enforce(packet);
    }

    /** Writes a packet, which stays the caller's to close and is of no further use. */
    public void write(int stream, Packet packet) {
        checkOpen();
        AdtsStripper stripper = strippers.get(stream);
        if (stripper != null && !stripper.strip(packet)) {
            return;
        }
        InlineHeaders inline = headers.get(stream);
        if (inline != null) {
            inline.apply(packet);
        }
        packet.rescale(timeBase(stream));
        packet.setStream(stream);
        check(
                interleaves
                        ? av_interleaved_write_frame(context, packet.pointer())
                        : av_write_frame(context, packet.pointer()),
                "write");
    }

    /** Changes one of the container's own options after the start. */
    public void setOption(String name, String value) {
        checkOpen();
        Av.check(av_opt_set(context.priv_data(), name, value, 0), "set " + name);
    }

    /** Writes out what the container holds back, and returns how many bytes there are to {@link #take}. */
    public int flush() {
        checkOpen();
        check(av_write_frame(context, null), "finish a fragment");
        return Objects.requireNonNull(memory).flush();
    }

    /** Returns the bytes flushed since the last call: a view, valid until the next call of any kind. */
    public ByteBuffer take() {
        checkOpen();
        return Objects.requireNonNull(memory).take();
    }

    /** Returns the view that {@link #take} would, and leaves the bytes to it. */
    public ByteBuffer peek() {
        checkOpen();
        return Objects.requireNonNull(memory).peek();
    }

    /** Returns what has been written since the last call, and leaves the container to finish its own units. */
    public ByteBuffer drain() {
        checkOpen();
        Objects.requireNonNull(memory).flush();
        return take();
    }

    public void finish() {
        checkOpen();
        finished = true;
        check(av_write_trailer(context), "finish the file");
    }

    private void check(int code, String action) {
        if (memory != null) {
            memory.rethrow();
        }
        Av.check(code, action);
    }

    @Override
    void free() {
        if (!connectionOptions.isEmpty() && !timeBases.isEmpty() && !finished) {
            // Nothing else closes its connection.
            av_write_trailer(context);
        }
        if (memory == null && Av.present(context)) {
            avio_close(context.pb());
        }
        avformat_free_context(context);
        interrupt.close();
        strippers.values().forEach(AdtsStripper::close);
        headers.values().forEach(InlineHeaders::close);
        if (memory != null) {
            memory.close();
        }
    }
}
