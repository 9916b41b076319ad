package io.camelmedia.internal.output.push;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.TrackType;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.NativeLog;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Adts;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.TrackFormat;
import io.camelmedia.internal.stream.clock.Pacer;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The output of {@code ffmpeg:write} for a URL. When the connection breaks it connects again, and goes on from a
 * keyframe. A live stream goes by meanwhile; a finite one, which is sent at the speed of the clock, waits.
 */
public final class PushOutput implements Output<WriteResult> {
    private static final Logger LOG = LoggerFactory.getLogger(PushOutput.class);
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 2_000;
    /** Interleaving lets a track be this much out of order. */
    private static final long SLACK = 2 * Time.MILLISECOND;

    private final String name;
    private final LiveUrl url;
    private final PushFormat format;
    private final Settings settings;
    private final @Nullable Statistics live;
    private final Job job;
    private final Pacer pacer;

    private List<TrackFormat> formats = List.of();
    private List<OutputTrack> tracks = List.of();
    /** By a track's place in the period, its place among those sent, or -1. */
    private int[] places = {};

    private long start;
    private @Nullable PushConnection connection;
    private volatile long deadline;
    private volatile boolean connecting;
    private long zero;
    private long failingSince = Time.NONE;
    private long nextTry = System.nanoTime();
    private long pause = FIRST_PAUSE_MILLIS;
    private long connectedAt;
    private String problem = "";

    private long bytes;

    /**
     * Times are microseconds.
     *
     * @param patience how long a finite stream waits for a server that has failed
     * @param lead how far a finite stream may run ahead of the clock
     */
    public record Settings(long timeout, long patience, long lead) {}

    /** Takes the statistics of a live stream, or null for a finite one. */
    public PushOutput(
            String name, LiveUrl url, PushFormat format, Settings settings, @Nullable Statistics live, Job job) {
        this.name = name;
        this.url = url;
        this.format = format;
        this.settings = settings;
        this.live = live;
        this.job = job;
        pacer = new Pacer(job, settings.lead);
    }

    @Override
    public SupportedCodecs codecs() {
        return format;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    @Override
    public boolean interleaved() {
        return true;
    }

    /** A period of the same formats goes on over the same connection. */
    @Override
    public void begin(Period period) {
        List<TrackFormat> next = period.formats();
        if (!next.equals(formats)) {
            hangUp();
        }
        formats = next;
        start = period.start();
        Set<TrackType> seen = new HashSet<>();
        tracks = period.tracks().stream()
                .filter(track -> seen.add(track.type()) || !format.flv())
                .toList();
        places = period.tracks().stream().mapToInt(tracks::indexOf).toArray();
    }

    @Override
    public void write(int track, Packet packet) {
        if (places[track] < 0) {
            packet.close();
        } else {
            send(places[track], packet);
        }
    }

    private void send(int track, Packet packet) {
        NativeLog.quiet(true);
        try (packet) {
            packet.shift(packet.timeBase().fromMicros(start));
            if (connection == null && (failingSince == Time.NONE || (track == 0 && packet.keyframe()))) {
                reconnect(packet.decodeTime());
            }
            if (connection != null && packet.decodeTime() >= zero) {
                if (live == null) {
                    pacer.awaitTime(packet.decodeTime());
                }
                transmit(connection, track, packet);
            }
        } catch (AvException | IOException e) {
            fail(e);
        } finally {
            NativeLog.quiet(false);
        }
    }

    private void transmit(PushConnection open, int track, Packet packet) throws IOException {
        if (lacksAacHeader(tracks.get(track))) {
            packet.skip(Adts.length(packet.data()));
        }
        packet.shift(-packet.timeBase().fromMicros(zero));
        open.muxer().retime(track, packet, 0);
        bytes += packet.size();
        allowTime();
        open.muxer().write(track, packet);
        open.flush();
        // A server that takes the connection and then drops it has not recovered.
        if (failingSince != Time.NONE
                && System.nanoTime() - connectedAt > TimeUnit.MILLISECONDS.toNanos(LONGEST_PAUSE_MILLIS)) {
            LOG.info("{} is being sent to {} again", job.label(), url.asDestination());
            failingSince = Time.NONE;
            pause = FIRST_PAUSE_MILLIS;
            problem = "";
        }
    }

    private boolean lacksAacHeader(OutputTrack track) {
        return format.rtsp()
                && track.parameters().codec().equals("aac")
                && track.parameters().header().length == 0;
    }

    private void reconnect(long time) {
        do {
            job.advance();
            if (live == null) {
                job.pause(TimeUnit.NANOSECONDS.toMillis(nextTry - System.nanoTime()));
            }
            try {
                if (live == null || System.nanoTime() - nextTry >= 0) {
                    connect(time);
                }
            } catch (AvException | IOException e) {
                fail(e);
            }
        } while (connection == null && live == null);
        if (connection == null && live != null) {
            live.countDroppedGops(1, false);
        }
    }

    private void connect(long time) throws IOException {
        allowTime();
        BooleanSupplier interrupted =
                () -> job.aborted() || System.nanoTime() - deadline > 0 || (job.windingDown() && connecting);
        connecting = true;
        Muxer direct = url.scheme().startsWith("http")
                ? null
                : Muxer.toAddress(url.forWriting(format.container()), interrupted);
        PushConnection opened =
                direct == null ? new HttpPushConnection(url.uri(), format.container(), interrupted) : () -> direct;
        connection = opened;
        for (OutputTrack track : tracks) {
            try (CodecParameters parameters = track.parameters().copy()) {
                if (lacksAacHeader(track)) {
                    parameters.setHeader(Adts.trackHeader(parameters.audioFormat()));
                }
                opened.muxer()
                        .addStream(
                                parameters,
                                track.timeBase(),
                                track.frameRate(),
                                track.source().labels());
            }
        }
        opened.muxer().start(format.flv() ? Map.of("flvflags", "no_duration_filesize") : Map.of());
        opened.flush();
        connecting = false;
        connectedAt = System.nanoTime();
        zero = time - SLACK;
        if (live != null) {
            live.reportOutput(url, null);
        }
    }

    private void allowTime() {
        deadline = System.nanoTime() + settings.timeout * 1000;
    }

    private void fail(Exception cause) {
        String why = System.nanoTime() - deadline > 0
                ? "it took nothing within the timeout of " + Time.text(settings.timeout)
                : url.withoutDestination(Causes.describe(cause));
        disconnect();
        job.check();
        failingSince = failingSince == Time.NONE ? System.nanoTime() : failingSince;
        if (live == null
                && (why.matches(".*\\b40[134]\\b.*") || System.nanoTime() - failingSince >= settings.patience * 1000)) {
            throw new OutputException(job.label() + " could not be sent to " + url.asDestination() + ": " + why
                    + "; check the url and the server, or raise retryFor");
        }
        if (!why.equals(problem) && !job.windingDown()) {
            LOG.warn("{} cannot be sent to {}: {}; trying again", job.label(), url.asDestination(), why);
        }
        problem = why;
        if (live != null) {
            live.reportOutput(url, why);
        }
        nextTry = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(pause);
        pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
    }

    /** Ends the stream on the connection, if there is one, and returns whether the server took it all. */
    private boolean hangUp() {
        try {
            allowTime();
            if (connection != null) {
                connection.finish();
            }
            return connection != null;
        } catch (AvException | IOException e) {
            problem = url.withoutDestination(Causes.describe(e));
            return false;
        } finally {
            disconnect();
        }
    }

    private void disconnect() {
        if (connection != null) {
            // Saying goodbye to a server that is stuck would take another timeout.
            deadline = Math.min(deadline, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(FIRST_PAUSE_MILLIS));
            connection.close();
            connection = null;
        }
    }

    @Override
    public WriteResult finish(StreamEnd end) {
        end.requireMedia(job.label());
        if (!hangUp() && live == null) {
            throw new OutputException(
                    "The end of " + job.label() + " could not be sent to " + url.asDestination() + ": " + problem);
        }
        return new WriteResult(name, url.toString(), end.seconds(), bytes, end.damagedPackets());
    }

    @Override
    public void close() {

        disconnect();
    }
}
