package io.camelmedia.ffmpeg.internal.recordings;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.catalog.RecordingFormat;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.output.file.ContainerCodecs;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.stream.clock.MonotonicDts;
import java.util.ArrayList;
import java.util.List;

/** Makes a segment of a {@link RangePresentation} when it is asked for. */
final class RangeHls {
    static final String SEGMENT = "segment.ts";

    private static final long LARGEST_SEGMENT_BYTES = 256L << 20;

    /** Leaves room for sound that is stored before its picture. */
    private static final long LEAD_IN = 10 * Time.SECOND;

    private RangeHls() {}

    /** Returns the GOPs of a file from one keyframe to another as MPEG-TS, with times that count from a time of day. */
    static Payload segment(RecordingReader clip, TimeRange range, long zero, Job job) {
        List<Long> keyframes = RecordingReader.contents(clip.piece()).keyframes();
        // A file's first and last segments take whatever sound it has beyond its pictures.
        long soundFrom = keyframes.isEmpty() || range.from() <= keyframes.get(0) ? Time.NONE : range.from();
        long soundUntil = keyframes.contains(range.until()) || clip.piece().open() ? range.until() : Time.NEVER;
        try (Muxer muxer = Muxer.inMemory(RecordingFormat.TS.muxer)) {
            List<MonotonicDts> times = start(muxer, clip);
            clip.approach(range.from());
            boolean inside = false;
            long bytes = 0;
            for (Packet next = clip.read(); next != null; next = clip.read()) {
                try (Packet packet = next) {
                    job.advance();
                    inside = (packet.stream() == 0 && packet.keyframe())
                            ? range.overlaps(packet.time(), packet.time() + 1)
                            : inside;
                    if (packet.stream() == 0 ? inside : (packet.time() >= soundFrom && packet.time() < soundUntil)) {
                        bytes += packet.size();
                        packet.shift(LEAD_IN - zero);
                        packet.rescale(Rational.MPEG_CLOCK);
                        times.get(packet.stream()).enforce(packet);
                        muxer.write(packet.stream(), packet);
                    } else if (packet.decodeTime() > range.until() + LEAD_IN) {
                        break;
                    }
                    if (bytes > LARGEST_SEGMENT_BYTES) {
                        throw new InvalidMediaException(
                                InvalidMediaException.Reason.LIMIT_EXCEEDED,
                                "The segment is over 256 MB; ask for the range as MP4");
                    }
                }
            }
            muxer.finish();
            return Payload.spooled(Payload.Content.of(muxer.drain()));
        }
    }

    private static List<MonotonicDts> start(Muxer muxer, RecordingReader clip) {
        List<MonotonicDts> times = new ArrayList<>();
        for (StreamInfo stream : clip.streams()) {
            new ContainerCodecs(RecordingFormat.TS.format(), false)
                    .refusal(stream.codec())
                    .ifPresent(refusal -> {
                        throw new InvalidMediaException(
                                InvalidMediaException.Reason.UNSUPPORTED,
                                "The recording has " + stream.codec()
                                        + ", which its HLS cannot carry; ask for the range as MP4");
                    });
            try (CodecParameters parameters = clip.parameters(times.size())) {
                muxer.addStream(parameters, Rational.MPEG_CLOCK, null, stream.labels());
            }
            times.add(new MonotonicDts());
        }
        muxer.start(RecordingFormat.TS.options);
        return times;
    }
}
