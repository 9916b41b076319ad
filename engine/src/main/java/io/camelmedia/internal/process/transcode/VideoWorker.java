package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.BoundedQueue;
import io.camelmedia.internal.process.images.FrameProcessorStage;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.TrackSink;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes a video track once and encodes every rung: one thread decodes, one filters, and each encoder has its own. */
public final class VideoWorker implements TrackWorker {
    /** Players cope with audio that outlasts the video by this much; beyond it the last frame is held. */
    static final long LONGEST_UNFILLED_END = Time.SECOND / 2;

    private static final int PACKETS = 16;
    private static final int FRAMES = 4;

    private final WorkerContext run;
    private final BoundedQueue<Packet> packets;
    private @Nullable SeekPoint entry;
    private volatile Consumer<Frame> watcher = frame -> {};
    private volatile long fillUntil = Time.NONE;

    /** Starts the threads. The parameters must stay open until they have ended. */
    public VideoWorker(
            WorkerContext run,
            StreamInfo stream,
            CodecParameters parameters,
            VideoPlan plan,
            EncodeRange range,
            List<TrackSink> sinks) {
        this.run = run;
        packets = run.queue(PACKETS);
        BoundedQueue<Frame> decoded = run.queue(FRAMES);
        List<BoundedQueue<Frame>> scaled =
                sinks.stream().map(sink -> run.<Frame>queue(FRAMES)).toList();
        RungScaler scaler = new RungScaler(
                run.job().label(),
                plan,
                plan.processor() == null ? stream.requireVideo() : FrameProcessorStage.after(stream.requireVideo()),
                scaled);
        run.workers().spawn("decode", () -> decode(stream, parameters, plan.decoderThreads(), decoded));
        run.workers().spawn("filter", () -> {
            filter(stream, plan, range, decoded, scaler);
            scaled.forEach(BoundedQueue::end);
        });
        for (int i = 0; i < sinks.size(); i++) {
            RungEncoder encoder = new RungEncoder(stream, plan, range, i, scaler::frameRate, sinks.get(i));
            BoundedQueue<Frame> frames = scaled.get(i);
            boolean watched = i == 0;
            run.workers().spawn("encode", () -> {
                try (encoder) {
                    frames.forEach(frame -> {
                        if (watched) {
                            watcher.accept(frame);
                        }
                        encoder.accept(frame);
                    });
                    encoder.finish();
                }
            });
        }
    }

    private void decode(StreamInfo stream, CodecParameters parameters, int threads, BoundedQueue<Frame> decoded) {
        try (Decoder decoder = run.decoder(stream, parameters, threads)) {
            packets.forEach(packet -> {
                decoder.decode(packet, decoded::put);
                if (decoder.metOversizeFrame()) {
                    throw run.limits().tooLarge(run.job().label(), "very large pictures");
                }
            });
            decoder.decode(null, decoded::put);
        }
        decoded.end();
    }

    private void filter(
            StreamInfo stream, VideoPlan plan, EncodeRange range, BoundedQueue<Frame> decoded, RungScaler scaler) {
        try (scaler;
                FrameProcessorStage processor = plan.processor() == null
                        ? null
                        : new FrameProcessorStage(
                                run.job().label(), plan.processor(), stream.requireVideo(), scaler::accept);
                FramePacer pacer = new FramePacer(
                        plan, range, run.end(), processor == null ? scaler::accept : processor::accept)) {
            decoded.forEach(frame -> {
                run.limits().checkSize(run.job().label(), frame.videoFormat().size());
                pacer.accept(frame);
            });
            pacer.finish(fillUntil);
            if (processor != null) {
                processor.finish();
            }
            scaler.finish();
        }
    }

    /** Lends the first rung's frames to a watcher too, if there is one. */
    public VideoWorker watchedBy(@Nullable Consumer<Frame> other) {
        watcher = other == null ? frame -> {} : other;
        return this;
    }

    /** Makes it leave out the packets before an entry. */
    public VideoWorker enteringAt(SeekPoint first) {
        entry = first;
        return this;
    }

    @Override
    public void accept(Packet packet) {
        if (entry != null && !entry.reachedBy(packet)) {
            packet.close();
            return;
        }
        entry = null;
        packets.put(packet);
    }

    @Override
    public void end(long until) {
        fillUntil = until;
        packets.end();
    }

    /** Returns the time to hold the last frame until, given where the video and the audio end. */
    public static long holdUntil(long videoEnd, long audioEnd) {
        return audioEnd > videoEnd + LONGEST_UNFILLED_END ? audioEnd : Time.NONE;
    }
}
