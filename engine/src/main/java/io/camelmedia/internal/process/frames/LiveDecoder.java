package io.camelmedia.internal.process.frames;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.Pipeline;
import io.camelmedia.internal.process.ProgressMeter;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An output that feeds a {@link TrackDecoder} with the first track of each period, as a live stream brings it. */
public final class LiveDecoder implements Output<EndReason> {
    private static final SupportedCodecs ANYTHING =
            SupportedCodecs.anything(new OutputNeeds("h264", "aac", null, true, 0));

    private final TrackDecoder.Settings settings;
    private final Limits limits;
    private final Receiver receiver;
    private @Nullable TrackDecoder decoder;
    private @Nullable Period period;

    /** Takes the frames. */
    public interface Receiver {
        /** Takes over a frame. */
        void accept(DecodedFrames.Decoded decoded);

        /** Returns whether nothing need be decoded for now. Decoding goes on at a keyframe. */
        default boolean paused() {
            return false;
        }

        default boolean full() {
            return false;
        }
    }

    private LiveDecoder(TrackDecoder.Settings settings, Limits limits, Receiver receiver) {
        // More threads would each hold a frame back.
        this.settings = new TrackDecoder.Settings(1, settings.keyframesOnly());
        this.limits = limits;
        this.receiver = receiver;
    }

    /** Decodes a track on the job's own thread until the stream ends, the route stops or the receiver is full. */
    public static EndReason run(
            StreamPlan plan, StreamInfo stream, TrackDecoder.Settings settings, Receiver receiver, Job job) {
        try (LiveDecoder decoder = new LiveDecoder(settings, plan.input().limits(), receiver)) {
            return Pipeline.run(
                    new StreamPlan(plan.name(), plan.input(), List.of(stream), null),
                    decoder,
                    job,
                    new ProgressMeter(""));
        }
    }

    @Override
    public SupportedCodecs codecs() {
        return ANYTHING;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    @Override
    public void begin(Period next) {
        period = next;
    }

    @Override
    public void write(int place, Packet packet) {
        try (packet) {
            if (receiver.paused()) {
                close();
            } else if (decoder == null && packet.keyframe()) {
                OutputTrack track = Objects.requireNonNull(period).tracks().get(0);
                decoder = new TrackDecoder(
                        track.source(), track.parameters(), period.start(), settings, limits, receiver::accept);
            }
            if (decoder != null) {
                decoder.decode(packet, true);
            }
        }
    }

    @Override
    public void end() {
        if (decoder != null) {
            decoder.decode(null, true);
        }
        close();
    }

    @Override
    public boolean full() {
        return receiver.full();
    }

    @Override
    public EndReason finish(StreamEnd stream) {
        return stream.ending();
    }

    @Override
    public void close() {
        if (decoder != null) {
            decoder.close();
            decoder = null;
        }
    }
}
