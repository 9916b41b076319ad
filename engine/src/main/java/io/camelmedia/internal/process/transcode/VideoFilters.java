package io.camelmedia.internal.process.transcode;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.process.images.VideoNormaliser;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Writes the filter graph that takes a decoded frame to every rung: upright, square, even, and in the right colours. */
final class VideoFilters {
    private VideoFilters() {}

    /** The frames that a user's filters give. */
    record Shape(Size size, Rational frameRate) {}

    /** Builds the user's filters on their own to see what they make of such frames. */
    static Shape shapeAfter(
            String label, VideoFormat frameFormat, Orientation orientation, Rational frameRate, String filter) {
        String filters = VideoNormaliser.turn(orientation) + "," + filter + "," + FilterGraph.videoOutput(0);
        try (FilterGraph graph = FilterGraph.video(frameFormat, frameRate.inverse(), frameRate, filters, 1)) {
            return new Shape(graph.outputSize(), graph.outputFrameRate().orElse(frameRate));
        } catch (AvException e) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    "videoFilter does not fit " + label + " (" + frameFormat.size() + "): " + e.getMessage());
        }
    }

    /** Returns the colours of the output, given those of the first frame. */
    static Colour outputColour(VideoFormat source, String pixelFormat) {
        Colour colour = toneMaps(source, pixelFormat) ? Colour.HD : source.colour();
        boolean rgb = EncoderInfo.isRgb(pixelFormat);
        int matrix = colour.matrix() == Colour.RGB ? Colour.BT709 : colour.matrix();
        return new Colour(
                colour.primaries(),
                colour.transfer(),
                rgb ? Colour.RGB : matrix,
                rgb || pixelFormat.startsWith("yuvj"));
    }

    static boolean toneMaps(VideoFormat source, String pixelFormat) {
        return source.colour().hdr() && EncoderInfo.bitDepth(pixelFormat) <= 8;
    }

    /**
     * Returns the graph, with one output for each rung.
     *
     * @param shown the size of the frame after turning and the user's filters, with square pixels
     */
    static String describe(
            VideoPlan plan,
            VideoFormat source,
            Orientation orientation,
            boolean deinterlace,
            Size shown,
            Colour output) {
        List<String> chain = new ArrayList<>();
        if (deinterlace) {
            chain.add(VideoNormaliser.DEINTERLACE);
        }
        chain.add(VideoNormaliser.turn(orientation));
        if (plan.filter() != null) {
            chain.add(plan.filter());
        }
        Size top = plan.rungs().get(0).size();
        Size fitted = fit(shown, top);
        if (plan.filter() == null && source.squareSize().equals(source.size()) && oddEdgeOnly(shown, fitted)) {
            // Losing one row is better than blurring them all.
            chain.add("crop=" + fitted.width() + ":" + fitted.height() + ":0:0");
        }
        if (toneMaps(source, plan.pixelFormat())) {
            chain.add(scale(fitted) + "," + VideoNormaliser.TONE_MAP);
        }
        String matrix = output.matrix() == Colour.RGB ? "" : ":out_color_matrix=" + output.matrix();
        chain.add(scale(fitted) + matrix + ":out_range=" + (output.fullRange() ? "pc" : "tv") + ",format="
                + plan.pixelFormat());
        if (!fitted.equals(top)) {
            chain.add("pad=" + top.width() + ":" + top.height() + ":-1:-1");
        }
        return String.join(",", chain)
                + cascade(plan.rungs().stream().map(VideoPlan.Rung::size).toList());
    }

    /** Scales each rung from a larger one, which reads fewer pixels than scaling each from the source. */
    private static String cascade(List<Size> rungs) {
        StringBuilder graph = new StringBuilder();
        for (int i = 0; i < rungs.size(); i++) {
            int rung = i;
            List<String> children = IntStream.range(i + 1, rungs.size())
                    .filter(child -> parent(rungs, child) == rung)
                    .mapToObj(child -> "[for" + child + "]")
                    .toList();
            if (i > 0) {
                graph.append(";[for").append(i).append(']').append(scale(rungs.get(i)));
            }
            graph.append(
                            children.isEmpty()
                                    ? ","
                                    : ",split=" + (children.size() + 1) + String.join("", children) + "[rung" + i
                                            + "];[rung" + i + "]")
                    .append(FilterGraph.videoOutput(i));
        }
        return graph.toString();
    }

    /** Returns the smallest rung that is half as large again, since a smaller step blurs measurably. */
    private static int parent(List<Size> rungs, int child) {
        int parent = child - 1;
        while (parent > 0
                && 2 * rungs.get(parent).shortSide() < 3 * rungs.get(child).shortSide()) {
            parent--;
        }
        return parent;
    }

    /** Fills the rung, unless the source has changed shape midway and needs bars. */
    private static Size fit(Size shown, Size rung) {
        Size fitted = shown.fitInside(rung);
        double slack = 2 + 2.0 * Math.max(rung.width(), rung.height()) / rung.shortSide();
        return rung.width() - fitted.width() <= slack && rung.height() - fitted.height() <= slack ? rung : fitted;
    }

    private static boolean oddEdgeOnly(Size shown, Size fitted) {
        return !shown.equals(fitted) && fitted.equals(new Size(shown.width() & ~1, shown.height() & ~1));
    }

    private static String scale(Size size) {
        return "scale=" + size.width() + ":" + size.height();
    }
}
