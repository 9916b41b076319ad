package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.LastInput;
import io.camelmedia.ffmpeg.internal.ResultConverter;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.frames.FrameCursor;
import io.camelmedia.internal.process.frames.FrameSpec;
import io.camelmedia.internal.process.frames.TrackDecoder;
import io.camelmedia.internal.process.transcode.Ladder;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.support.SynchronizationAdapter;

/** {@code ffmpeg:frames}: makes the body an iterator of frames, for a streaming split. */
public final class FramesOperation implements Operation {
    private static final OptionSet OPTIONS = OptionSet.of("keyframesOnly", "batch", "ring")
            .shared("fps", "How many frames to give for each second of video. By default every frame is given.")
            .own(
                    "size",
                    "The size of the frames: an exact one, such as 224x224, which may change their aspect ratio, or a short side, such as 360p. By default they keep the size of the video.")
            .own(
                    "pixelFormat",
                    "rgb",
                    "The pixel format of the frames: rgb, bgr, grey, or native for that of the decoder.")
            .own("threads", "The threads for the video decoder. By default it chooses the number itself.")
            .shared("start", "Where in the media the frames start, such as 90s or 1:30. A live stream takes none.")
            .shared("end", "Where in the media the frames end. By default they run to the end of the input.");
    public static final OperationType TYPE = new OperationType("frames", OPTIONS, FramesOperation::new);

    private final Jobs jobs;
    private final TerminalRunner runner;
    private final FrameSpec spec;
    private final MediaRange range;
    private final int batch;

    FramesOperation(OperationContext context) {
        jobs = context.jobs();
        runner = context.runner();
        Options options = context.options();
        range = MediaRange.of(options);
        batch = Objects.requireNonNullElse(options.optionalNumber("batch", 1, 1000), 0);
        String format = Values.oneOf(
                "pixelFormat",
                options.text("pixelFormat").replace("gray", "grey"),
                List.of("rgb", "bgr", "grey", "native"));
        Ladder.Rung size =
                options.parse("size", (any, text) -> Ladder.ofSize(text).rungs().get(0));
        Size box = size == null || size.box() == null ? new Size(0, 0) : size.box();
        spec = new FrameSpec(
                PixelFormat.valueOf(format.toUpperCase(Locale.ROOT)),
                box.width(),
                box.height(),
                size == null ? 0 : size.shortSide(),
                options.parse("fps", Values::frameRate),
                new TrackDecoder.Settings(
                        Objects.requireNonNullElse(options.optionalNumber("threads", 1, 128), 0),
                        options.flag("keyframesOnly")),
                Math.max(batch, options.number("ring", 1, 1000)),
                true);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        if (range.start() > 0 && plan.live().isPresent()) {
            throw new MediaException(plan.input().label() + " is live, so it has no start to skip; remove start");
        }
        Items items = new Items(
                exchange,
                plan,
                jobs.onCaller(exchange, plan.input().label(), plan.live().isPresent()));
        exchange.getExchangeExtension().addOnCompletion(new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange done) {
                items.close();
            }
        });
        if (range.start() > 0) {
            items.seek();
        }
        exchange.getMessage().setBody(items);
        LastInput.note(exchange, plan.input(), StreamBody.name(exchange, plan), items);
    }

    /** Decodes as the splitter asks. */
    private final class Items implements Iterator<Object>, Closeable, ResultConverter.Frames {
        private final Exchange exchange;
        private final StreamPlan plan;
        private final Job job;
        private final FrameCursor cursor;
        private boolean closed;
        private boolean ended;

        Items(Exchange exchange, StreamPlan plan, Job job) {
            this.exchange = exchange;
            this.plan = plan;
            this.job = job;
            cursor = new FrameCursor(plan, FrameCursor.usual(plan), spec, job);
        }

        synchronized void seek() {
            cursor.seek(range.start());
        }

        @Override
        public synchronized boolean hasNext() {
            // Camel's splitter closes it at the end, and then asks once more.
            if (ended) {
                return false;
            }
            if (closed) {
                throw new IllegalStateException("The frames of " + job.label()
                        + " were closed when their exchange completed; split them within it");
            }
            try {
                job.check();
                ended = cursor.nextTime() >= range.end();
                return !ended;
            } catch (RuntimeException e) {
                // A live stream has no other end than its route's.
                if (job.aborted() && plan.live().isPresent()) {
                    ended = true;
                    return false;
                }
                throw job.aborted() ? jobs.aborted(exchange, job) : e;
            }
        }

        @Override
        public synchronized Object next() {
            List<Object> frames = new ArrayList<>();
            // What hasNext has promised is there even if the route has begun to stop since.
            while (frames.size() < Math.max(1, batch)
                    && (frames.isEmpty() ? !closed && cursor.nextTime() < range.end() : hasNext())) {
                frames.add(Objects.requireNonNull(cursor.next()));
            }
            if (frames.isEmpty()) {
                throw new NoSuchElementException();
            }
            return batch == 0 ? frames.get(0) : frames;
        }

        @Override
        public void close() {
            job.abort();
            synchronized (this) {
                closed = true;
                cursor.close();
            }
        }

        @Override
        public String toString() {
            return "Frames[" + plan.name() + "]";
        }
    }
}
