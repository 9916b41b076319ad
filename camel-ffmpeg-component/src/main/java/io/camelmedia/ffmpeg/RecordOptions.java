package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for recording, the catalog and playing back. */
@UriParams
public class RecordOptions extends OptionGroup {
    @UriParam(
            label = "producer,record",
            defaultValue = "1m",
            description = "The length of a file to aim for, up to 1h. Files begin on keyframes.")
    private String fileDuration = "1m";

    @UriParam(
            label = "producer,record",
            description =
                    "A regular expression that the whole name must match for a stream to be recorded. By default all are.")
    private @Nullable String include;

    @UriParam(
            label = "producer,record",
            description = "How long files are kept, such as 7d. By default they are kept for ever.")
    private @Nullable String maxAge;

    @UriParam(
            label = "producer,record",
            description =
                    "The size, such as 500GB, above which the oldest files of the whole directory are deleted. By default there is no limit.")
    private @Nullable String maxTotalSize;

    @UriParam(
            label = "record,recordings,playback,serve,common",
            defaultValue = "UTC",
            description = "The time zone, such as Europe/Paris, of times that have no offset.")
    private String zone = "UTC";

    @UriParam(
            label = "playback,serve,common",
            description =
                    "A regular expression for the names of recordings. A requested name that matches it is replaced by nameReplacement, and any other stays as it is.")
    private @Nullable String namePattern;

    @UriParam(
            label = "playback,serve,common",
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
            description =
                    "The speed of a playback in real time, from 0.25 to 8. Setting it implies realtime=true. It may be a Simple expression.")
    private @Nullable String speed;

    @UriParam(label = "recordings,playback,common", description = "The command to carry out.")
    private @Nullable String action;

    @UriParam(
            label = "recordings,playback,common",
            description = "The id of what the action applies to. It may be a Simple expression.")
    private @Nullable String id;

    @UriParam(
            label = "producer,recordings",
            description =
                    "With action=mark, the name of the event. With action=files, it keeps the files of the events that have this name or level; any keeps those of every event, and none those of no event. It may be a Simple expression.")
    private @Nullable String event;

    @UriParam(
            label = "producer,recordings",
            defaultValue = "info",
            description = "The level of the event to mark. It may be a Simple expression.")
    private String level = "info";

    @UriParam(
            label = "producer,recordings",
            description = "The description of the event to mark. It may be a Simple expression.")
    private @Nullable String description;

    @UriParam(
            label = "producer,recordings",
            defaultValue = "0",
            description = "How many files to skip before the first that is listed. It may be a Simple expression.")
    private String offset = "0";

    @UriParam(
            label = "producer,recordings",
            defaultValue = "100",
            description = "How many files to list, up to 10000. It may be a Simple expression.")
    private String limit = "100";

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
