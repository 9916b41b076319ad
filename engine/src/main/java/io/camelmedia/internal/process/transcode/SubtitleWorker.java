package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.SubtitleConverter;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.TrackSink;

/** Rewrites a text subtitle track in the output's format, and trims its cues to its length. */
public final class SubtitleWorker implements TrackWorker {
    private final WorkerContext run;
    private final SubtitleConverter converter;
    private final TrackSink sink;

    /** The parameters stay the caller's. */
    public SubtitleWorker(
            WorkerContext run, StreamInfo stream, CodecParameters parameters, String encoder, TrackSink sink) {
        this.run = run;
        this.sink = sink;
        converter = run.resources().own(new SubtitleConverter(parameters, stream.timeBase(), encoder));
        sink.declare(new OutputTrack(stream, false, converter.parameters(), Rational.MICROS, null));
    }

    @Override
    public void accept(Packet packet) {
        try (packet) {
            long from = Math.max(0, packet.time());
            long to = Math.min(run.end(), packet.endTime());
            Packet cue = from < to ? converter.convert(packet, run.damage()::countDamaged) : null;
            if (cue != null) {
                cue.rescale(Rational.MICROS);
                cue.setTimes(from, from);
                cue.setDuration(to - from);
                sink.write(cue);
            }
        }
    }
}
