package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avfilter.AV_BUFFERSRC_FLAG_KEEP_REF;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_ch_layout;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_format;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_frame;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_frame_rate;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_h;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_sample_rate;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_time_base;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_w;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_set_frame_size;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersrc_add_frame_flags;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_alloc;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_config;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_free;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_get_filter;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_parse2;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_inout_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_uninit;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.VideoFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avfilter.AVFilterContext;
import org.bytedeco.ffmpeg.avfilter.AVFilterGraph;
import org.bytedeco.ffmpeg.avfilter.AVFilterInOut;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** A libavfilter graph with at most one input, and outputs that its description marks with {@link #videoOutput}. */
public final class FilterGraph extends NativeObject {
    private static final Rational NO_RATE = new Rational(Integer.MAX_VALUE, 1);

    private final AVFilterGraph graph;
    private final List<AVFilterContext> outputs = new ArrayList<>();
    private final List<Rational> timeBases = new ArrayList<>();
    private @Nullable AVFilterContext input;

    private FilterGraph(String description, int threads, boolean configure) {
        graph = Av.allocated(avfilter_graph_alloc());
        initialise(() -> {
            graph.nb_threads(threads);
            parse(description);
            if (configure) {
                Av.check(avfilter_graph_config(graph, null), "set up the filters");
                findEnds();
            }
        });
    }

    /** Builds a graph that makes its own frames. */
    public static FilterGraph generator(String description) {
        return new FilterGraph(description, 1, true);
    }

    public static FilterGraph video(
            VideoFormat format, Rational timeBase, Rational frameRate, String filters, int threads) {
        String source =
                "buffer@in=video_size=" + format.size() + ":pix_fmt=" + format.pixelFormat() + ":time_base=" + timeBase
                        + ":frame_rate=" + frameRate + ":sar=" + format.pixelAspect() + ":colorspace="
                        + format.colour().matrix()
                        + ":range=" + (format.colour().fullRange() ? "pc" : "tv");
        return new FilterGraph(source + "," + filters, threads, true);
    }

    public static FilterGraph audio(AudioFormat format, String filters) {
        String source = "abuffer@in=sample_rate=" + format.sampleRate() + ":sample_fmt=" + format.sampleFormat()
                + ":time_base=" + format.timeBase() + ":channel_layout='" + format.layout() + "'";
        return new FilterGraph(source + "," + filters + ",abuffersink@out0", 1, true);
    }

    /** Fails unless the filters exist, take their options, and have one input and one output of the right kind. */
    public static void checkSyntax(String filters, TrackType type) {
        String ends = type == TrackType.VIDEO ? "nullsrc,%s,nullsink" : "anullsrc,%s,anullsink";
        new FilterGraph(ends.formatted(filters), 1, false).close();
    }

    public static String videoOutput(int index) {
        return "buffersink@out" + index;
    }

    public static String audioOutput(int index) {
        return "a" + videoOutput(index);
    }

    private void parse(String description) {
        AVFilterInOut openInputs = new AVFilterInOut(null);
        AVFilterInOut openOutputs = new AVFilterInOut(null);
        NativeLog.takeError();
        int code = avfilter_graph_parse2(graph, description, openInputs, openOutputs);
        boolean loose = Av.present(openInputs) || Av.present(openOutputs);
        avfilter_inout_free(openInputs);
        avfilter_inout_free(openOutputs);
        Av.check(code, "read the filters");
        if (loose) {
            throw new AvException("the filters must have one input and one output, both without a label");
        }
    }

    private void findEnds() {
        input = named("buffer@in");
        for (AVFilterContext output = named(videoOutput(0));
                output != null;
                output = named(videoOutput(outputs.size()))) {
            outputs.add(output);
            try (AVRational base = av_buffersink_get_time_base(output)) {
                timeBases.add(Av.rational(base, Rational.MICROS));
            }
        }
    }

    /** Finds a video filter, or its audio twin. */
    private @Nullable AVFilterContext named(String name) {
        AVFilterContext filter = avfilter_graph_get_filter(graph, name);
        if (!Av.present(filter)) {
            filter = avfilter_graph_get_filter(graph, "a" + name);
        }
        return Av.present(filter) ? filter : null;
    }

    /** Returns the size of the first output's frames once their pixels are square. */
    public Size outputSize() {
        checkOpen();
        AVFilterContext output = outputs.get(0);
        try (AVRational aspect = av_buffersink_get_sample_aspect_ratio(output)) {
            return new Size(av_buffersink_get_w(output), av_buffersink_get_h(output))
                    .withPixelAspect(Av.rational(aspect, Rational.ONE));
        }
    }

    /** Returns the first output's frame rate, unless the filters make it variable. */
    public Optional<Rational> outputFrameRate() {
        checkOpen();
        try (AVRational rate = av_buffersink_get_frame_rate(outputs.get(0))) {
            return Optional.of(Av.rational(rate, NO_RATE)).filter(known -> !known.equals(NO_RATE));
        }
    }

    public AudioFormat outputAudioFormat(int index) {
        checkOpen();
        AVFilterContext output = outputs.get(index);
        try (AVChannelLayout layout = new AVChannelLayout().zero()) {
            av_buffersink_get_ch_layout(output, layout);
            AudioFormat format =
                    Av.audioFormat(av_buffersink_get_sample_rate(output), layout, av_buffersink_get_format(output));
            av_channel_layout_uninit(layout);
            return format;
        }
    }

    /** Makes an audio output give frames of this many samples, the last aside; 0 means any number. */
    public void setFrameSize(int index, int samples) {
        checkOpen();
        if (samples > 0) {
            av_buffersink_set_frame_size(outputs.get(index), samples);
        }
    }

    /** Feeds in a frame, which stays the caller's, or the end of the input on null. */
    public void push(@Nullable Frame frame) {
        checkOpen();
        int code = av_buffersrc_add_frame_flags(
                Objects.requireNonNull(input), frame == null ? null : frame.pointer(), AV_BUFFERSRC_FLAG_KEEP_REF);
        // A filter such as trim may have finished before its input.
        Av.check(code == AVERROR_EOF ? 0 : code, "filter");
    }

    /** Returns an output's next frame, which the caller owns, or null if it has none now. */
    public @Nullable Frame pull(int index) {
        checkOpen();
        Frame frame = new Frame(timeBases.get(index));
        int code = av_buffersink_get_frame(outputs.get(index), frame.pointer());
        if (code >= 0) {
            return frame;
        }
        frame.close();
        Av.check(Av.drained(code) ? 0 : code, "filter");
        return null;
    }

    /** Gives every frame that the first output has now to the consumer, which owns each. */
    public void drain(Consumer<Frame> consumer) {
        for (Frame frame = pull(0); frame != null; frame = pull(0)) {
            consumer.accept(frame);
        }
    }

    @Override
    void free() {
        avfilter_graph_free(graph);
    }
}
