package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.BoundedQueue;
import io.camelmedia.internal.process.images.VideoNormaliser;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Filters each frame into one for every rung, and builds its graph anew whenever the source's format changes. */
final class RungScaler implements AutoCloseable {
    private final String label;
    private final VideoPlan plan;
    private final StreamInfo.Video source;
    private final List<BoundedQueue<Frame>> outputs;
    private @Nullable FilterGraph graph;
    private @Nullable VideoFormat format;
    private @Nullable Colour outputColour;
    private boolean deinterlace;
    private volatile Rational frameRate;

    RungScaler(String label, VideoPlan plan, StreamInfo.Video source, List<BoundedQueue<Frame>> outputs) {
        this.label = label;
        this.plan = plan;
        this.source = source;
        this.outputs = outputs;
        this.frameRate = plan.frameRate();
    }

    /** Returns the rate of the output, which is settled before the first frame leaves. */
    Rational frameRate() {
        return frameRate;
    }

    /** Takes a frame, which stays the caller's. */
    void accept(Frame frame) {
        VideoFormat frameFormat = VideoNormaliser.complete(frame, source.format());
        if (graph == null || !frameFormat.equals(format) || (frame.interlaced() && !deinterlace)) {
            finish();
            deinterlace |= frame.interlaced();
            format = frameFormat;
            graph = build(frameFormat, frame.timeBase());
        }
        graph.push(frame);
        drain(graph);
    }

    private FilterGraph build(VideoFormat frameFormat, Rational timeBase) {
        if (outputColour == null) {
            outputColour = VideoFilters.outputColour(frameFormat, plan.pixelFormat());
        }
        Size shown = frameFormat.displaySize(source.orientation());
        if (plan.filter() != null) {
            VideoFilters.Shape shape =
                    VideoFilters.shapeAfter(label, frameFormat, source.orientation(), plan.frameRate(), plan.filter());
            shown = shape.size();
            frameRate = shape.frameRate();
        }
        boolean heavy = deinterlace || VideoFilters.toneMaps(frameFormat, plan.pixelFormat());
        int cores = Runtime.getRuntime().availableProcessors();
        String filters =
                VideoFilters.describe(plan, frameFormat, source.orientation(), deinterlace, shown, outputColour);
        return FilterGraph.video(
                frameFormat, timeBase, plan.frameRate(), filters, Math.max(1, Math.min(8, heavy ? cores : cores / 4)));
    }

    private void drain(FilterGraph from) {
        boolean more = true;
        while (more) {
            more = false;
            // In turns, so that no rung's frames pile up inside the graph.
            for (int i = 0; i < outputs.size(); i++) {
                Frame frame = from.pull(i);
                if (frame != null) {
                    frame.describe(Rational.ONE, Objects.requireNonNull(outputColour));
                    outputs.get(i).put(frame);
                    more = true;
                }
            }
        }
    }

    /** Sends on the frames that the filters still hold. */
    void finish() {
        if (graph != null) {
            graph.push(null);
            drain(graph);
            close();
        }
    }

    @Override
    public void close() {
        if (graph != null) {
            graph.close();
            graph = null;
        }
    }
}
