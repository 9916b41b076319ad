package io.camelmedia.internal.process.images;

import io.camelmedia.api.FrameProcessor;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Causes;
import java.util.function.Consumer;

/** Passes each frame through a route's {@link FrameProcessor}. What comes out is upright RGB with square pixels. */
public final class FrameProcessorStage implements AutoCloseable {
    private final String label;
    private final FrameProcessor processor;
    private final VideoNormaliser normaliser;
    private final FrameExporter exporter = new FrameExporter(false);
    private final Consumer<Frame> output;

    /** The output borrows each frame. */
    public FrameProcessorStage(
            String label, FrameProcessor processor, StreamInfo.Video source, Consumer<Frame> output) {
        this.label = label;
        this.processor = processor;
        this.output = output;
        normaliser = new VideoNormaliser(source, VideoNormaliser.Treatment.TONES_AND_FIELDS);
    }

    /** Describes what is made of a track. */
    public static StreamInfo.Video after(StreamInfo.Video source) {
        return new StreamInfo.Video(
                PixelLayouts.of(PixelFormat.RGB, source.displaySize()),
                Orientation.UPRIGHT,
                source.frameRate(),
                false,
                0,
                0);
    }

    /** Takes a frame, which stays the caller's. */
    public void accept(Frame frame) {
        normaliser.accept(frame, this::process);
    }

    public void finish() {
        normaliser.flush(this::process);
    }

    private void process(Frame frame) {
        JavaFrame.Timing moment =
                new JavaFrame.Timing(frame.time(), frame.timeBase().toMicros(frame.duration()), frame.keyframe());
        try (frame;
                JavaFrame image = exporter.video(frame, PixelFormat.RGB, normaliser.shownSize(frame), moment)) {
            try {
                processor.process(image);
            } catch (Exception e) {
                throw new MediaException(
                        "The frameProcessor failed on " + label + " at " + Time.text(moment.time()) + ": "
                                + Causes.describe(e),
                        e);
            }
            try (Frame changed = image.toNative()) {
                Colour own = frame.videoFormat().colour();
                changed.describe(Rational.ONE, new Colour(own.primaries(), own.transfer(), Colour.RGB, true));
                changed.setTime(frame.pts(), frame.duration(), frame.timeBase());
                changed.takeCaptionsOf(frame);
                output.accept(changed);
            }
        }
    }

    @Override
    public void close() {
        try (normaliser) {
            exporter.close();
        }
    }
}
