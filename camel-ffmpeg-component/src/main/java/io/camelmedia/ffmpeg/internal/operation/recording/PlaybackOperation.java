package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.Playback;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.RecordOptions;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.source.recording.RecordingPlayer;
import io.camelmedia.internal.source.recording.RecordingSource;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.camel.Exchange;

/** {@code ffmpeg:playback}: opens a range of a recording as a stream. */
public final class PlaybackOperation implements Operation, RouteSource {
    private static final int MOST_PLAYBACKS = 1000;

    /** A playback is silent for as long as its viewer likes. */
    private static final long NO_TIMEOUT = Time.NEVER / 4;

    private final Jobs jobs;
    private final RecordingQuery asked;
    private final UnaryOperator<String> names;
    private final boolean realtime;
    private final Template speed;
    private final long idleTimeout;
    private final long maxLag;
    private final Map<String, Playback> open;

    public PlaybackOperation(FfmpegEndpoint endpoint) {
        RecordOptions options = endpoint.getRecording();
        endpoint.required(endpoint.getCommon().getStart(), "start", "2026-03-01T14:30:00Z");
        jobs = endpoint.jobs();
        asked = new RecordingQuery(endpoint);
        names = options.toNames();
        realtime = endpoint.getLiveOptions().isRealtime() || endpoint.given("speed");
        speed = RecordingQuery.template(endpoint, options.getSpeed());
        PlaybackCommandOperation.checkSpeed(speed);
        idleTimeout = Values.duration("idleTimeout", options.getIdleTimeout(), 100 * Time.MILLISECOND, Time.NEVER);
        maxLag = endpoint.getLiveOptions().maxLagMicros();
        open = endpoint.getComponent().playbacks();
    }

    /** Returns the operation that the options ask for: this, or one that steers. */
    public static Operation of(FfmpegEndpoint endpoint) {
        return endpoint.given("action") ? new PlaybackCommandOperation(endpoint) : new PlaybackOperation(endpoint);
    }

    @Override
    public void process(Exchange exchange) {
        open(exchange, new Statistics(), false);
    }

    @Override
    public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
        String name = asked.name(exchange);
        TimeRange range = asked.range(exchange);
        if (range.from() == 0) {
            throw new IllegalArgumentException("A playback needs a start, such as 2026-03-01T14:30:00Z");
        }
        RecordingSource recorded =
                new RecordingSource(new Catalog(asked.directory).stream(names.apply(name)), range, jobs.limits());
        RecordingPlayer player = realtime ? player(exchange, recorded) : null;
        Input.Lease lease = player == null
                ? jobs.openFinite(exchange, recorded.label(), job -> recorded)
                : jobs.open(
                        exchange,
                        recorded.label(),
                        job -> Ingest.start(
                                player,
                                new Ingest.Settings(jobs.limits(), NO_TIMEOUT, NO_TIMEOUT, maxLag, false),
                                statistics,
                                job.sibling()));
        exchange.getMessage().setHeader(FfmpegConstants.RECORDED_AT, Timestamps.text(recorded.start()));
        if (player != null) {
            open.put(player.status().id(), player);
            exchange.getMessage().setHeader(FfmpegConstants.PLAYBACK, player);
            exchange.getMessage()
                    .setHeader(FfmpegConstants.PLAYBACK_ID, player.status().id());
        }
        return StreamBody.adopt(exchange, name, lease);
    }

    private RecordingPlayer player(Exchange exchange, RecordingSource recorded) {
        open.values().removeIf(other -> other.status().closed());
        if (open.size() >= MOST_PLAYBACKS) {
            throw new MediaException("There are already " + MOST_PLAYBACKS + " playbacks; close some");
        }
        RecordingPlayer player = new RecordingPlayer(recorded, jobs.limits(), idleTimeout);
        String factor = speed.evaluate(exchange);
        if (!factor.isEmpty()) {
            player.speed(PlaybackCommandOperation.speed(factor));
        }
        return player;
    }
}
