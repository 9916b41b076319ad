package io.camelmedia.internal.output.push;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.Interleaver;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Terminal;
import io.camelmedia.internal.stream.clock.MonotonicDts;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportOutput;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Muxes a stream into MPEG-TS for an output. A finite one goes at the speed of the clock, and only while somebody reads it. */
public final class MpegTsOutput implements Terminal<WriteResult> {
    public static final PushFormat FORMAT = new PushFormat("mpegts");
    private static final long WARM_UP_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final int TABLE_VERSIONS = 32;

    /** Keeps the earliest decoding times positive. */
    private static final long HEAD_START = 2 * Time.SECOND;

    private final String name;
    private final @Nullable Duration patience;
    private final Job job;
    private final Pacer pacer;
    private final TransportFeed feed = new TransportFeed();
    private final TransportOutput.Delivery delivery;
    private final Resources ofTracks = new Resources();
    private final byte[] chunk = new byte[8 * TransportFeed.MESSAGE];
    private @Nullable Interleaver interleaver;
    private @Nullable Muxer current;
    private int starts;
    private long end;

    /** Takes how long a finite stream waits for a reader, or null for a live one. */
    public MpegTsOutput(String name, TransportOutput output, @Nullable Duration patience, Job job) {
        this.name = name;
        this.patience = patience;
        this.job = job;
        pacer = new Pacer(job, 0);
        long began = System.nanoTime();
        feed.keepWhile(() -> System.nanoTime() - began < WARM_UP_NANOS);
        delivery = output.open(feed, job);
    }

    @Override
    public OutputNeeds needs() {
        return FORMAT.needs();
    }

    @Override
    public Optional<String> refusal(String codec) {
        return FORMAT.refusal(codec);
    }

    @Override
    public boolean restarts() {
        return true;
    }

    @Override
    public void start(List<OutputTrack> tracks, LeadIn leadIn) {
        idle();
        ofTracks.close();
        Muxer muxer = ofTracks.own(Muxer.inMemory(FORMAT.container()));
        tracks.forEach(track -> muxer.addStream(
                track.parameters(),
                track.timeBase(),
                track.frameRate(),
                track.source().labels()));
        muxer.start(Map.of(
                "tables_version",
                Integer.toString(starts++ % TABLE_VERSIONS),
                "max_delay",
                Long.toString(Time.SECOND / 2)));
        List<MonotonicDts> times =
                Stream.generate(MonotonicDts::new).limit(tracks.size()).toList();
        interleaver = ofTracks.own(
                new Interleaver(tracks.size(), (track, packet) -> send(muxer, track, packet, times.get(track))));
        current = muxer;
    }

    @Override
    public void write(int track, Packet packet) {
        Objects.requireNonNull(interleaver).write(track, packet);
    }

    private void send(Muxer muxer, int track, Packet packet, MonotonicDts times) {
        try (packet) {
            if (patience != null) {
                awaitReader(patience);
                pacer.awaitTime(packet.decodeTime());
            }
            end = Math.max(end, packet.endTime());
            packet.shift(packet.timeBase().fromMicros(HEAD_START));
            packet.rescale(muxer.timeBase(track));
            times.enforce(packet);
            muxer.write(track, packet);
            pass(muxer.drain());
        }
    }

    private void pass(ByteBuffer bytes) {
        while (bytes.hasRemaining()) {
            int count = Math.min(chunk.length, bytes.remaining());
            bytes.get(chunk, 0, count);
            feed.write(chunk, 0, count);
        }
    }

    private void awaitReader(Duration longest) {
        long began = System.nanoTime();
        for (Optional<String> why = delivery.unheard(); why.isPresent(); why = delivery.unheard()) {
            if (System.nanoTime() - began > longest.toNanos()) {
                throw new OutputException(job.label() + " could not be sent to " + delivery.url() + ": " + why.get()
                        + "; check the peer, or raise retryFor");
            }
            job.pause(Job.POLL_MILLIS);
            job.advance();
        }
    }

    @Override
    public void idle() {
        if (interleaver != null && current != null) {
            interleaver.flush();
            current.flush();
            pass(current.take());
        }
    }

    @Override
    public WriteResult finish(long damagedPackets) {
        idle();
        return delivery.finish(name, Time.seconds(end), damagedPackets);
    }

    @Override
    public void close() {
        try (delivery) {
            ofTracks.close();
        }
    }
}
