package io.camelmedia.ndi.internal;

import io.camelmedia.api.TrackType;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.ndi.internal.runtime.Sender;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** Sends a stream's first picture and its first sound, each frame when it is due, and with timecodes that keep them in sync. */
final class SendingTerminal implements Output<WriteResult>, SupportedCodecs {
    private static final int TICKS_PER_MICROSECOND = 10;

    private final String name;
    private final String source;
    private final Sender sender;
    private final FormatSettings formats;
    private final Job job;
    private final Resources ofTracks = new Resources();
    /** By a track's place among those offered, its place among those sent, or -1. */
    private int[] places = {};

    private List<ObjLongConsumer<Packet>> outputs = List.of();
    private long start;
    private Pacer pacer;
    private long zero = Time.NONE;
    private long end;
    private long bytes;

    SendingTerminal(String name, String source, Sender sender, FormatSettings formats, Job job) {
        this.formats = formats;
        this.name = name;
        this.source = source;
        this.sender = sender;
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
                : Optional.of("NDI takes only what is uncompressed");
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
        ofTracks.close();
        Set<TrackType> seen = new HashSet<>();
        List<OutputTrack> tracks =
                offered.stream().filter(track -> seen.add(track.type())).toList();
        places = offered.stream().mapToInt(tracks::indexOf).toArray();
        outputs = tracks.stream().map(this::output).toList();
    }

    private ObjLongConsumer<Packet> output(OutputTrack track) {
        if (track.type() == TrackType.VIDEO) {
            return ofTracks.own(new PictureOutput(track, sender, formats))::send;
        }
        AudioFormat sound = track.parameters().audioFormat();
        return (packet, timecode) -> sendSound(sound, packet, timecode);
    }

    @Override
    public void write(int track, Packet packet) {
        if (places[track] < 0) {
            packet.close();
        } else {
            send(outputs.get(places[track]), packet);
        }
    }

    private void send(ObjLongConsumer<Packet> output, Packet packet) {
        try (packet) {
            if (!job.windingDown()) {
                zero = zero == Time.NONE ? Time.wallClock() - packet.time() : zero;
                pacer.awaitTime(packet.time());
                output.accept(packet, (zero + packet.time()) * TICKS_PER_MICROSECOND);
                end = Math.max(end, start + packet.endTime());
                bytes += packet.size();
            }
        }
    }

    private void sendSound(AudioFormat sound, Packet packet, long timecode) {
        int channels = sound.channels();
        int samples = packet.size() / Float.BYTES / channels;
        try (Packet planes = Uncompressed.allocate(packet.size())) {
            ByteBuffer from = packet.data().order(ByteOrder.LITTLE_ENDIAN);
            ByteBuffer to = planes.data().order(ByteOrder.LITTLE_ENDIAN);
            for (int i = 0; i < samples * channels; i++) {
                to.putFloat(
                        (i % channels * samples + i / channels) * Float.BYTES,
                        from.getFloat(i * Float.BYTES) * formats.fullScale());
            }
            sender.audio(sound, samples, timecode, to);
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
        return new WriteResult(name, "ndi:" + source, Time.seconds(end), bytes, stream.damagedPackets());
    }

    @Override
    public void close() {
        ofTracks.close();
    }
}
