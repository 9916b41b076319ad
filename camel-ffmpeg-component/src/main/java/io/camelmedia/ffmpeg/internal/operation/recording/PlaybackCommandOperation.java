package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.api.Playback;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.text.Numbers;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Timestamps;
import java.time.ZoneId;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.camel.Exchange;

/** {@code ffmpeg:playback?action=}: gives a command to a playback that is open, and makes its status the body. */
final class PlaybackCommandOperation implements Operation {
    private final String action;
    private final Template id;
    private final Template value;
    private final ZoneId zone;
    private final Map<String, Playback> open;

    PlaybackCommandOperation(OperationContext context) {
        Options options = context.options();
        action = options.oneOf("action", "status", "pause", "resume", "seek", "speed", "close");
        id = context.template("id", "${header." + PlaybackOperation.PLAYBACK_ID + "}");
        value = new Template(
                context.camel(),
                switch (action) {
                    case "seek" -> options.required("start", "2026-03-01T14:30:00Z");
                    case "speed" -> options.required("speed", "2");
                    default -> "";
                });
        checkSpeed(context.template("speed"));
        zone = RecordingOptions.zone(options);
        open = context.component().playbacks();
    }

    static double speed(String text) {
        if (!text.strip().matches("\\d{1,3}(\\.\\d{1,6})?")) {
            throw Values.invalid("speed", Values.printable(text), "it must be 0.25 to 8");
        }
        return Numbers.inRange("speed", Numbers.decimal("speed", text), 0.25, 8).doubleValue();
    }

    /** Refuses a wrong speed at the start, unless a message gives it. */
    static void checkSpeed(Template speed) {
        if (!speed.dynamic() && !speed.literalPrefix().isEmpty()) {
            speed(speed.literalPrefix());
        }
    }

    @Override
    public void process(Exchange exchange) {
        Playback playback = open.get(id.evaluate(exchange));
        if (playback == null || playback.status().closed()) {
            throw new NoSuchElementException(
                    "No playback with that id is open; it may have reached its end, or been idle for too long");
        }
        switch (action) {
            case "pause" -> playback.pause();
            case "resume" -> playback.resume();
            case "seek" -> playback.seek(Timestamps.instant(Timestamps.parse("start", value.evaluate(exchange), zone)));
            case "speed" -> playback.speed(speed(value.evaluate(exchange)));
            case "close" -> playback.close();
            default -> {}
        }
        exchange.getMessage().setBody(playback.status());
    }
}
