package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Retention;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for recording, the catalog and playing back. */
@UriParams
public class RecordOptions extends OptionGroup {
    @UriParam(
            label = "record",
            defaultValue = "1m",
            description = "The length of a file to aim for, up to 1h. Files begin on keyframes.")
    private String fileDuration = "1m";

    @UriParam(
            label = "record",
            description =
                    "A regular expression that the whole name must match for a stream to be recorded. By default all are.")
    private @Nullable String include;

    @UriParam(label = "record", description = "How long files are kept, such as 7d. By default it is for ever.")
    private @Nullable String maxAge;

    @UriParam(
            label = "record",
            description =
                    "The size, such as 500GB, above which the oldest files of the whole directory are deleted. By default there is none.")
    private @Nullable String maxTotalSize;

    @UriParam(
            label = "record,recordings,playback,serve",
            defaultValue = "UTC",
            description = "The time zone, such as Europe/Paris, of times that have no offset.")
    private String zone = "UTC";

    @UriParam(
            label = "playback,serve",
            description =
                    "A regular expression. A requested name that matches it is replaced by nameReplacement; any other stays as it is.")
    private @Nullable String namePattern;

    @UriParam(
            label = "playback,serve",
            description = "The recorded name for one that matches namePattern, with $1 for its first group.")
    private @Nullable String nameReplacement;

    @UriParam(
            label = "playback",
            defaultValue = "5m",
            description =
                    "How long a playback in real time may stay paused, with no other command, before it is closed.")
    private String idleTimeout = "5m";

    @UriParam(
            label = "playback",
            description = "The speed of a playback in real time, from 0.25 to 8. It may be a Simple expression.")
    private @Nullable String speed;

    @UriParam(
            label = "recordings,playback",
            description =
                    "For recordings: active, streams, files, events, mark, unmark or delete. For a playback that is open: status, pause, resume, seek, speed or close.")
    private @Nullable String action;

    @UriParam(
            label = "recordings,playback",
            description =
                    "The id of the file to delete, the event to unmark or the playback to steer. It may be a Simple expression.")
    private @Nullable String id;

    @UriParam(
            label = "recordings",
            description =
                    "For mark, the name of the event. For files, the name or the level of the events whose files to list, or any or none. It may be a Simple expression.")
    private @Nullable String event;

    @UriParam(
            label = "recordings",
            defaultValue = "info",
            description = "The level of the event to mark. It may be a Simple expression.")
    private String level = "info";

    @UriParam(
            label = "recordings",
            description = "The description of the event to mark. It may be a Simple expression.")
    private @Nullable String description;

    @UriParam(
            label = "recordings",
            defaultValue = "0",
            description = "How many files to pass over. It may be a Simple expression.")
    private String offset = "0";

    @UriParam(
            label = "recordings",
            defaultValue = "100",
            description = "How many files to list, up to 10000. It may be a Simple expression.")
    private String limit = "100";

    public ZoneId toZone() {
        try {
            return ZoneId.of(zone.strip());
        } catch (DateTimeException e) {
            throw Values.invalid("zone", zone, "write a zone such as UTC, Europe/Paris or -05:00");
        }
    }

    public static Pattern pattern(String option, String text) {
        try {
            return Pattern.compile(text);
        } catch (PatternSyntaxException e) {
            throw Values.invalid(
                    option,
                    text,
                    "it is no regular expression (" + e.getDescription() + "); write one such as RAW(live/.+)");
        }
    }

    /** Returns what maps a requested name to a recorded one. */
    public UnaryOperator<String> toNames() {
        if (namePattern == null && nameReplacement == null) {
            return UnaryOperator.identity();
        }
        if (namePattern == null || nameReplacement == null) {
            throw new IllegalArgumentException(
                    "namePattern and nameReplacement go together, as in namePattern=RAW(vod/(.+))&nameReplacement=live/$1");
        }
        Pattern pattern = pattern("namePattern", namePattern);
        String replacement = nameReplacement;
        try {
            // This has the same groups, and matches nothing at all.
            Pattern.compile("|" + namePattern).matcher("").replaceFirst(replacement);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw Values.invalid("nameReplacement", replacement, "it names a group that namePattern lacks");
        }
        return name -> {
            Matcher match = pattern.matcher(name);
            StringBuilder mapped = new StringBuilder();
            return match.matches() && match.appendReplacement(mapped, replacement) != null ? mapped.toString() : name;
        };
    }

    public Retention toRetention() {
        return new Retention(
                maxAge == null ? Time.NEVER : Values.age("maxAge", maxAge),
                maxTotalSize == null ? Long.MAX_VALUE : Values.bytes("maxTotalSize", maxTotalSize));
    }

    public String getFileDuration() {
        return fileDuration;
    }

    public void setFileDuration(String fileDuration) {
        this.fileDuration = fileDuration;
    }

    public @Nullable String getInclude() {
        return include;
    }

    public void setInclude(@Nullable String include) {
        this.include = include;
    }

    public @Nullable String getMaxAge() {
        return maxAge;
    }

    public void setMaxAge(@Nullable String maxAge) {
        this.maxAge = maxAge;
    }

    public @Nullable String getMaxTotalSize() {
        return maxTotalSize;
    }

    public void setMaxTotalSize(@Nullable String maxTotalSize) {
        this.maxTotalSize = maxTotalSize;
    }

    public String getZone() {
        return zone;
    }

    public void setZone(String zone) {
        this.zone = zone;
    }

    public @Nullable String getNamePattern() {
        return namePattern;
    }

    public void setNamePattern(@Nullable String namePattern) {
        this.namePattern = namePattern;
    }

    public @Nullable String getNameReplacement() {
        return nameReplacement;
    }

    public void setNameReplacement(@Nullable String nameReplacement) {
        this.nameReplacement = nameReplacement;
    }

    public String getIdleTimeout() {
        return idleTimeout;
    }

    public void setIdleTimeout(String idleTimeout) {
        this.idleTimeout = idleTimeout;
    }

    public @Nullable String getSpeed() {
        return speed;
    }

    public void setSpeed(@Nullable String speed) {
        this.speed = speed;
    }

    public @Nullable String getAction() {
        return action;
    }

    public void setAction(@Nullable String action) {
        this.action = action;
    }

    public @Nullable String getId() {
        return id;
    }

    public void setId(@Nullable String id) {
        this.id = id;
    }

    public @Nullable String getEvent() {
        return event;
    }

    public void setEvent(@Nullable String event) {
        this.event = event;
    }

    public String getLevel() {
        return level;
    }

    public void setLevel(String level) {
        this.level = level;
    }

    public @Nullable String getDescription() {
        return description;
    }

    public void setDescription(@Nullable String description) {
        this.description = description;
    }

    public String getOffset() {
        return offset;
    }

    public void setOffset(String offset) {
        this.offset = offset;
    }

    public String getLimit() {
        return limit;
    }

    public void setLimit(String limit) {
        this.limit = limit;
    }
}
