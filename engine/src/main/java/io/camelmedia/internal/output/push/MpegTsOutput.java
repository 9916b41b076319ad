package io.camelmedia.internal.output.push;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.TrackFormat;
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
import org.jspecify.annotations.Nullable;

/** Muxes a stream into MPEG-TS for an output. A finite one goes at the speed of the clock, and only while somebody reads it. */
public final class MpegTsOutput implements Output<WriteResult> {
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
    private List<TrackFormat> formats = List.of();
    private @Nullable Muxer current;
    private int starts;
    private long start;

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
    public SupportedCodecs codecs() {
        return FORMAT;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    @Override
    public boolean interleaved() {
        return true;
    }

    /** A period of other formats gets new tables. */
    @Override
    public void begin(Period period) {
        start = period.start();
        List<TrackFormat> next = period.formats();
        if (!next.equals(formats)) {
            formats = next;
            open(period.tracks());
        }
    }

    private void open(List<OutputTrack> tracks) {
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
        current = muxer;
    }

    @Override
    public void write(int track, Packet packet) {
        Muxer muxer = Objects.requireNonNull(current);
        try (packet) {
            if (patience != null) {
                awaitReader(patience);
                pacer.awaitTime(start + packet.decodeTime());
            }

            packet.shift(packet.timeBase().fromMicros(HEAD_START + start));
            muxer.retime(track, packet, 0);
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
        for (Optional<String> why = delivery.whyNoReader(); why.isPresent(); why = delivery.whyNoReader()) {
            if (System.nanoTime() - began > longest.toNanos()) {
                throw new OutputException(job.label() + " could not be sent to " + delivery.url() + ": " + why.get()
                        + "; check the peer, or raise retryFor");
            }
            job.pause(Job.POLL_MILLIS);
            job.advance();
        }
    }

    @Override
    public void end() {
        if (current != null) {
            current.flush();
            pass(current.take());
        }
    }

    @Override
    public WriteResult finish(StreamEnd end) {
        end.requireMedia(job.label());
        return delivery.finish(name, end.seconds(), end.damagedPackets());
    }

    @Override
    public void close() {
        try (delivery) {
            ofTracks.close();
        }
    }
}
