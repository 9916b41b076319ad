package io.camelmedia.internal.process.analysis;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.NalUnits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputReader;
import io.camelmedia.internal.stream.clock.FrameRateEstimator;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What reading a video track's packets, without decoding them, shows. Times are on the {@link InputReader}.
 *
 * @param gops each keyframe's time, with the bytes from it to the next
 * @param audioEnd where the other chosen tracks' audio ends, or {@link Time#NONE}
 * @param flaw why the packets should not be published as they are, or null
 */
public record VideoSurvey(
        List<Gop> gops, long end, long audioEnd, @Nullable String flaw) {
    /** A keyframe and the frames that depend on it. */
    public record Gop(long time, long bytes) {}

    /** Reads the input up to a time. The streams must be those of the job, so that both have the same timeline. */
    public static VideoSurvey of(
            Input input, List<StreamInfo> streams, StreamInfo video, long until, Runnable checkpoint) {
        try (InputReader reader = new InputReader(input, streams, 0, new DamageCounter(), checkpoint);
                CodecParameters parameters = reader.parameters(video)) {
            Surveyor surveyor = new Surveyor(video, parameters.header());
            boolean more = true;
            while (more) {
                try (Packet packet = reader.read()) {
                    more = packet != null && (packet.stream() != video.index() || surveyor.add(packet, until));
                }
            }
            surveyor.endGop();
            return new VideoSurvey(
                    List.copyOf(surveyor.gops),
                    reader.end(TrackType.VIDEO),
                    reader.end(TrackType.AUDIO),
                    surveyor.flaw);
        }
    }

    /** Returns the time of the last keyframe at or before a time, or of the first if there is none. */
    public long keyframeAtOrBefore(long time) {
        return gops.stream()
                .mapToLong(Gop::time)
                .reduce((found, next) -> next <= time ? next : found)
                .orElse(0);
    }

    /** Returns the survey of what follows a keyframe, with that as time zero. */
    public VideoSurvey from(long zero) {
        if (zero == 0) {
            return this;
        }
        List<Gop> rest = gops.stream()
                .filter(gop -> gop.time >= zero)
                .map(gop -> new Gop(gop.time - zero, gop.bytes))
                .toList();
        return new VideoSurvey(rest, end - zero, audioEnd == Time.NONE ? audioEnd : audioEnd - zero, flaw);
    }

    public long averageBitRate() {
        long span = gops.isEmpty() ? 0 : end - gops.get(0).time;
        return span <= 0 ? 0 : Math.round(gops.stream().mapToLong(Gop::bytes).sum() * 8.0 * Time.SECOND / span);
    }

    private static final class Surveyor {
        /** Bounds the memory for a track with one endless GOP. */
        private static final int MOST_FRAMES_KEPT = 4096;

        final List<Gop> gops = new ArrayList<>();

        @Nullable
        String flaw;

        private final Rational frameRate;
        private final @Nullable NalUnits units;
        private final List<Long> times = new ArrayList<>();
        private @Nullable ByteBuffer parameters;
        private long gopTime = Time.NONE;
        private long gopBytes;

        Surveyor(StreamInfo video, byte[] header) {
            frameRate = video.requireVideo().frameRate();
            units = video.codec().equals("h264") ? new NalUnits("h264", header) : null;
        }

        boolean add(Packet packet, long until) {
            if (times.size() < MOST_FRAMES_KEPT) {
                times.add(packet.time());
            }
            if (packet.keyframe()) {
                endGop();
                times.add(packet.time());
                gopTime = packet.time();
                inspectKeyframe(packet);
            }
            gopBytes += packet.size();
            note(packet.pts() == Time.NONE, "its container stores no presentation times");
            note(packet.hidden(), "an edit list hides some of its frames");
            note(packet.corrupt(), "it has damaged packets");
            note(packet.changesParameters() && !gops.isEmpty(), "its format changes midway");
            note(packet.time() < gopTime, "its GOPs are open");
            return packet.decodeTime() <= until;
        }

        private void inspectKeyframe(Packet packet) {
            if (units != null) {
                NalUnits.Head head = units.head(packet.data());
                note(!head.idr(), "its GOPs are open");
                if (head.parameters() != null) {
                    note(!gops.isEmpty() && !head.parameters().equals(parameters), "its format changes midway");
                    parameters = head.parameters();
                }
            }
        }

        void endGop() {
            if (gopTime != Time.NONE) {
                gops.add(new Gop(gopTime, gopBytes));
                note(
                        times.size() < MOST_FRAMES_KEPT && !FrameRateEstimator.steady(times, frameRate),
                        "its frame rate varies");
            }
            times.clear();
            gopBytes = 0;
        }

        private void note(boolean found, String what) {
            if (found && flaw == null) {
                flaw = what;
            }
        }
    }
}
