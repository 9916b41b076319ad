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
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.segments.SegmentMuxer;
import io.camelmedia.internal.output.sink.Payload;
import java.util.List;

/** Makes a segment of a {@link RangePresentation} when it is asked for. */
final class RangeSegment {
    static final String FILE = "segment.ts";

    private static final long LARGEST_SEGMENT_BYTES = 256L << 20;

    /** Leaves room for audio that is stored before its video. */
    private static final long LEAD_IN = 10 * Time.SECOND;

    private RangeSegment() {}

    /** Returns the GOPs of a file from one keyframe to another as MPEG-TS, with times that count from a time of day. */
    static Payload make(RecordingReader reader, TimeRange range, long zero, Job job) {
        List<Long> keyframes = RecordingReader.contents(reader.file()).keyframes();
        // A file's first and last segments take whatever audio it has beyond its video.
        long audioFrom = keyframes.isEmpty() || range.from() <= keyframes.get(0) ? Time.NONE : range.from();
        long audioUntil = keyframes.contains(range.until()) || reader.file().open() ? range.until() : Time.NEVER;
        try (SegmentMuxer muxer = new SegmentMuxer(
                SegmentFormat.TS, RecordingFormat.TS.options, opened -> addStreams(opened, reader), init -> {})) {
            reader.approach(range.from());
            boolean inside = false;
            long bytes = 0;
            for (Packet next = reader.read(); next != null; next = reader.read()) {
                try (Packet packet = next) {
                    job.advance();
                    inside = (packet.stream() == 0 && packet.keyframe())
                            ? range.overlaps(packet.time(), packet.time() + 1)
                            : inside;
                    if (packet.stream() == 0 ? inside : (packet.time() >= audioFrom && packet.time() < audioUntil)) {
                        bytes += packet.size();
                        packet.shift(LEAD_IN - zero);
                        muxer.retime(packet.stream(), packet, 0);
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
            return Payload.spooled(Payload.Content.of(muxer.cut()));
        }
    }

    private static void addStreams(Muxer muxer, RecordingReader reader) {
        ContainerCodecs codecs = new ContainerCodecs(RecordingFormat.TS.format(), false);
        int track = 0;
        for (StreamInfo stream : reader.streams()) {
            if (codecs.refusal(stream.codec()).isPresent()) {
                throw new InvalidMediaException(
                        InvalidMediaException.Reason.UNSUPPORTED,
                        "The recording has " + stream.codec()
                                + ", which its HLS cannot carry; ask for the range as MP4");
            }
            try (CodecParameters parameters = reader.parameters(track++)) {
                muxer.addStream(parameters, Rational.MPEG_CLOCK, null, stream.labels());
            }
        }
    }
}
