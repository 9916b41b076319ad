package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Decoder;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.BoundedQueue;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.TrackSink;
import org.jspecify.annotations.Nullable;

/**
 * Decodes, filters and encodes an audio track, all on one thread since each step is cheap. Audio is first brought to
 * the track's probed layout and rate, so the filters and the encoder never see a change of format.
 */
public final class AudioWorker implements TrackWorker {
    private static final int PACKETS = 64;
    private static final int SILENCE_SAMPLES = 4096;
    /** Under one frame of video at 60 a second. */
    private static final long TOLERANCE = 15 * Time.MILLISECOND;

    private static final long SETTLING = 2 * Time.SECOND;

    private final long encodedFrom;
    private final WorkerContext run;
    private final TrackSink sink;
    private final BoundedQueue<Packet> packets;
    private final AudioFormat steady;
    private final SampleClock clock;
    private final FilterGraph filters;
    private final Encoder encoder;
    private final Rational outputBase;
    private @Nullable FilterGraph converter;
    private @Nullable AudioFormat converted;
    private long nextTime;
    private long samplesIn;
    private long samplesOut;
    private volatile long fillUntil = Time.NONE;

    /**
     * Starts the thread. The parameters must stay open until it has ended.
     *
     * @param from the time before which the sink wants no packet, or {@link Time#NONE}
     */
    public AudioWorker(
            WorkerContext run,
            StreamInfo stream,
            CodecParameters parameters,
            AudioPlan plan,
            long from,
            TrackSink sink) {
        // The packets of other codecs lean on all those before them, so their encoders must see everything again.
        encodedFrom = from != Time.NONE && plan.encoder().codec().equals("aac") ? from - SETTLING : 0;
        this.run = run;
        this.sink = sink;
        packets = run.queue(PACKETS);
        AudioFormat source = stream.requireAudio();
        boolean wide =
                source.sampleFormat().startsWith("s32") || source.sampleFormat().startsWith("s16");
        steady = new AudioFormat(
                source.sampleRate(), source.channels(), source.layout(), wide ? source.sampleFormat() : "fltp");
        clock = new SampleClock(
                steady.timeBase().fromMicros(TOLERANCE), steady.timeBase().fromMicros(run.end()));
        filters = run.resources().own(FilterGraph.audio(steady, plan.filters()));
        AudioFormat output = filters.outputAudioFormat(0);
        outputBase = output.timeBase();
        encoder = run.resources().own(Encoder.audio(plan.settings(output), output));
        filters.setFrameSize(0, encoder.frameSize());
        sink.declare(new OutputTrack(stream, false, encoder.parameters(), outputBase, null));
        run.workers().spawn("audio", () -> work(stream, parameters));
    }

    private void work(StreamInfo stream, CodecParameters parameters) {
        try (Decoder decoder = run.decoder(stream, parameters, 1)) {
            packets.forEach(packet -> decoder.decode(packet, this::convert));
            decoder.decode(null, this::convert);
            flushConverter();
            if (fillUntil != Time.NONE) {
                silence(clock.fill(steady.timeBase().fromMicros(fillUntil)));
            }
            filters.push(null);
            filters.drain(this::encode);
            encoder.encode(null, sink::write);
        } finally {
            if (converter != null) {
                converter.close();
            }
        }
    }

    private void convert(Frame frame) {
        try (frame) {
            AudioFormat format = frame.audioFormat();
            Rational base = format.timeBase();
            long pts = frame.pts() == Time.NONE
                    ? base.fromMicros(nextTime)
                    : frame.timeBase().rescale(frame.pts(), base);
            frame.setTime(pts, frame.samples(), base);
            nextTime = base.toMicros(pts + frame.samples());
            if (!format.equals(converted)) {
                flushConverter();
                converted = format;
                converter = format.equals(steady)
                        ? null
                        : FilterGraph.audio(
                                format,
                                "aresample=rematrix_maxval=1.0,aformat=sample_rates=" + steady.sampleRate()
                                        + ":sample_fmts=" + steady.sampleFormat() + ":channel_layouts='"
                                        + steady.layout() + "'");
            }
            if (converter == null) {
                place(frame.share());
            } else {
                converter.push(frame);
                converter.drain(this::place);
            }
        }
    }

    private void flushConverter() {
        if (converter != null) {
            converter.push(null);
            converter.drain(this::place);
            converter.close();
            converter = null;
        }
    }

    private void place(Frame frame) {
        try (frame) {
            SampleClock.Placement placement =
                    clock.place(frame.timeBase().rescale(frame.pts(), steady.timeBase()), frame.samples());
            silence(placement.silence());
            if (placement.keep() > 0) {
                filter(
                        placement.keep() == frame.samples()
                                ? frame.share()
                                : frame.slice(placement.skip(), placement.keep()));
            }
        }
    }

    private void silence(long samples) {
        for (long left = samples; left > 0; left -= SILENCE_SAMPLES) {
            filter(Frame.silence(steady, (int) Math.min(left, SILENCE_SAMPLES)));
        }
    }

    private void filter(Frame frame) {
        try (frame) {
            frame.setTime(samplesIn, frame.samples(), steady.timeBase());
            samplesIn += frame.samples();
            filters.push(frame);
        }
        filters.drain(this::encode);
    }

    private void encode(Frame frame) {
        try (frame) {
            run.job().advance();
            frame.setTime(samplesOut, frame.samples(), outputBase);
            samplesOut += frame.samples();
            if (frame.time() >= encodedFrom) {
                encoder.encode(frame, sink::write);
            }
        }
    }

    @Override
    public void accept(Packet packet) {
        packets.put(packet);
    }

    @Override
    public void end(long until) {
        fillUntil = until;
        packets.end();
    }
}
