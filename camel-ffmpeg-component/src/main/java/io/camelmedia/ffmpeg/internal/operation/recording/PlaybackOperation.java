package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.Playback;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.catalog.Catalog;
import io.camelmedia.internal.catalog.TimeRange;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.process.join.ConvertedSource;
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
    public static final String RECORDED_AT = "CamelMediaRecordedAt";
    public static final String PLAYBACK = "CamelMediaPlayback";
    public static final String PLAYBACK_ID = "CamelMediaPlaybackId";

    private static final OptionSet OPTIONS = RecordingQuery.OPTIONS
            .with("speed", "idleTimeout", "maxLag", "namePattern", "nameReplacement")
            .shared("directory", "The folder of recordings to play from. It is required, unless there is an action.")
            .own(
                    "start",
                    "The date and time to play from, or with action=seek to go to, in ISO 8601 or Unix seconds. It is required for both, and may be a Simple expression.")
            .own(
                    "end",
                    "The date and time to play up to. It may be a Simple expression. By default the playback goes as far as was recorded when it opened.")
            .shared("realtime", "Whether to play the recording as a live stream, which can be paused and steered.")
            .own(
                    "action",
                    "A command for a playback that is already open: status, pause, resume, seek, speed or close.")
            .own(
                    "id",
                    "The id of the playback that gets the action. It may be a Simple expression. By default it is the header CamelMediaPlaybackId.");
    public static final OperationType TYPE = new OperationType(
            "playback",
            OPTIONS,
            context -> context.options().optional("action") == null
                    ? new PlaybackOperation(context)
                    : new PlaybackCommandOperation(context),
            PlaybackOperation::new);

    private static final int MOST_PLAYBACKS = 1000;

    /** A playback is silent for as long as its viewer likes. */
    private static final long NO_TIMEOUT = Time.NEVER / 4;

    private final Jobs jobs;
    private final RecordingQuery query;
    private final UnaryOperator<String> names;
    private final boolean realtime;
    private final Template speed;
    private final long idleTimeout;
    private final long maxLag;
    private final Map<String, Playback> open;

    PlaybackOperation(OperationContext context) {
        Options options = context.options();
        options.required("start", "2026-03-01T14:30:00Z");
        jobs = context.jobs();
        query = new RecordingQuery(context, context.template("end"));
        names = RecordingOptions.names(options);
        realtime = options.flag("realtime") || options.given("speed");
        speed = context.template("speed");
        PlaybackCommandOperation.checkSpeed(speed);
        idleTimeout = options.duration("idleTimeout", 100 * Time.MILLISECOND);
        maxLag = options.duration("maxLag", 100 * Time.MILLISECOND);
        open = context.component().playbacks();
    }

    @Override
    public void process(Exchange exchange) {
        open(exchange, new Statistics(), false);
    }

    @Override
    public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
        String name = query.name(exchange);
        TimeRange range = query.range(exchange);
        if (range.from() == 0) {
            throw new IllegalArgumentException("A playback needs a start, such as 2026-03-01T14:30:00Z");
        }
        RecordingSource recorded =
                new RecordingSource(new Catalog(query.directory).stream(names.apply(name)), range, jobs.limits());
        RecordingPlayer player = realtime ? player(exchange, recorded) : null;
        Input.Lease lease = player == null
                ? jobs.openFinite(exchange, recorded.label(), job -> ConvertedSource.of(recorded))
                : jobs.open(
                        exchange,
                        recorded.label(),
                        job -> Ingest.start(
                                player,
                                new Ingest.Settings(jobs.limits(), NO_TIMEOUT, NO_TIMEOUT, maxLag, false),
                                statistics,
                                job.sibling()));
        exchange.getMessage().setHeader(RECORDED_AT, Timestamps.text(recorded.start()));
        if (player != null) {
            open.put(player.status().id(), player);
            exchange.getMessage().setHeader(PLAYBACK, player);
            exchange.getMessage().setHeader(PLAYBACK_ID, player.status().id());
        }
        return StreamBody.adopt(exchange, name, lease);
    }

    private RecordingPlayer player(Exchange exchange, RecordingSource recorded) {
        open.values().removeIf(other -> other.status().closed());
        if (open.size() >= MOST_PLAYBACKS) {
            throw new MediaException("There are already " + MOST_PLAYBACKS + " playbacks; close some");
        }
        RecordingPlayer player = new RecordingPlayer(recorded, ConvertedSource::of, jobs.limits(), idleTimeout);
        String factor = speed.evaluate(exchange);
        if (!factor.isEmpty()) {
            player.speed(PlaybackCommandOperation.speed(factor));
        }
        return player;
    }
}
