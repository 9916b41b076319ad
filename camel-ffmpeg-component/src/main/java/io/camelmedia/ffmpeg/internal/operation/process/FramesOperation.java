package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.PixelFormat;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.FrameOptions;
import io.camelmedia.ffmpeg.VideoOptions;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.LastInput;
import io.camelmedia.ffmpeg.internal.ResultConverter;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.frames.FileDecoder;
import io.camelmedia.internal.process.frames.FrameCursor;
import io.camelmedia.internal.process.frames.FrameSpec;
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
    private final Jobs jobs;
    private final TerminalRunner runner;
    private final FrameSpec look;
    private final long start;
    private final long end;
    private final int batch;

    public FramesOperation(FfmpegEndpoint endpoint) {
        jobs = endpoint.jobs();
        runner = endpoint.runner();
        FrameOptions options = endpoint.getFrames();
        VideoOptions video = endpoint.getVideo();
        start = endpoint.getCommon().startMicros();
        end = endpoint.getCommon().endMicros();
        batch = options.getBatch() == null ? 0 : Values.inRange("batch", options.getBatch(), 1, 1000);
        String format = Values.oneOf(
                "pixelFormat",
                Objects.requireNonNullElse(video.getPixelFormat(), "rgb").replace("gray", "grey"),
                List.of("rgb", "bgr", "grey", "native"));
        Ladder.Rung size = video.getSize() == null
                ? null
                : Ladder.ofSize(video.getSize()).rungs().get(0);
        Size box = size == null || size.box() == null ? new Size(0, 0) : size.box();
        look = new FrameSpec(
                PixelFormat.valueOf(format.toUpperCase(Locale.ROOT)),
                box.width(),
                box.height(),
                size == null ? 0 : size.shortSide(),
                options.getFps() == null ? null : Values.frameRate("fps", options.getFps()),
                new FileDecoder.Settings(
                        video.getThreads() == null ? 0 : Values.inRange("threads", video.getThreads(), 1, 128),
                        options.isKeyframesOnly()),
                Math.max(batch, Values.inRange("ring", options.getRing(), 1, 1000)),
                true);
    }

    @Override
    public void process(Exchange exchange) {
        StreamPlan plan = runner.take(exchange);
        if (start > 0 && plan.live().isPresent()) {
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
        if (start > 0) {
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
            cursor = new FrameCursor(plan, FrameCursor.usual(plan), look, job);
        }

        synchronized void seek() {
            cursor.seek(start);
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
                ended = cursor.nextTime() >= end;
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
                    && (frames.isEmpty() ? !closed && cursor.nextTime() < end : hasNext())) {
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
