package io.camelmedia.internal.output.push;

import io.camelmedia.api.TrackType;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.internal.stream.transport.RawSink;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** Sends a stream's first video and first audio track uncompressed, each frame when it is due. */
public final class RawOutput implements Output<WriteResult>, SupportedCodecs {
    private final String name;
    private final RawSink sink;
    private final Job job;
    private final Resources writers = new Resources();
    /** By a track's index among those offered, its index among those sent, or -1. */
    private int[] indexes = {};

    private List<ObjLongConsumer<Packet>> outputs = List.of();
    private long start;
    private Pacer pacer;
    private long zero = Time.NONE;
    private long end;
    private long bytes;

    public RawOutput(String name, RawSink sink, Job job) {
        this.name = name;
        this.sink = sink;
        this.job = job;
        pacer = new Pacer(job, 0);
    }

    @Override
    public OutputNeeds needs() {
        return new OutputNeeds(Uncompressed.VIDEO, Uncompressed.AUDIO, null, false, 0);
    }

    @Override
    public Optional<String> refusal(String codec) {
        return Set.of(Uncompressed.VIDEO, Uncompressed.AUDIO).contains(codec)
                ? Optional.empty()
                : Optional.of(sink.url() + " takes only what is uncompressed");
    }

    @Override
    public SupportedCodecs codecs() {
        return this;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    @Override
    public boolean interleaved() {
        return true;
    }

    @Override
    public void begin(Period period) {
        List<OutputTrack> offered = period.tracks();
        start = period.start();
        writers.close();
        Set<TrackType> seen = new HashSet<>();
        List<OutputTrack> tracks =
                offered.stream().filter(track -> seen.add(track.type())).toList();
        indexes = offered.stream().mapToInt(tracks::indexOf).toArray();
        outputs = tracks.stream().map(this::output).toList();
    }

    private ObjLongConsumer<Packet> output(OutputTrack track) {
        if (track.type() == TrackType.VIDEO) {
            return writers.own(new RawVideoWriter(track, sink))::send;
        }
        ObjLongConsumer<ByteBuffer> audio = sink.audio(track.parameters().audioFormat());
        return (packet, time) -> audio.accept(packet.data(), time);
    }

    @Override
    public void write(int track, Packet packet) {
        if (indexes[track] < 0) {
            packet.close();
        } else {
            send(outputs.get(indexes[track]), packet);
        }
    }

    private void send(ObjLongConsumer<Packet> output, Packet packet) {
        try (packet) {
            if (!job.windingDown()) {
                zero = zero == Time.NONE ? Time.wallClock() - packet.time() : zero;
                pacer.awaitTime(packet.time());
                output.accept(packet, zero + packet.time());
                end = Math.max(end, start + packet.endTime());
                bytes += packet.size();
            }
        }
    }

    @Override
    public void end() {
        pacer = new Pacer(job, 0);
        zero = Time.NONE;
    }

    @Override
    public WriteResult finish(StreamEnd stream) {
        stream.requireMedia(job.label());
        return new WriteResult(name, sink.url(), Time.seconds(end), bytes, stream.damagedPackets());
    }

    @Override
    public void close() {
        writers.close();
    }
}
