package io.camelmedia.internal.output.presentation;

import io.camelmedia.internal.base.Time;
import org.jspecify.annotations.Nullable;

/**
 * How much of a stream its manifests list, and whether they change. Times are microseconds.
 *
 * @param depth how much stays listed, or {@link Time#NEVER} for all
 * @param updates null if the manifests are written once
 */
public record Window(long depth, boolean ended, @Nullable Updates updates) {
    /** Video on demand: the window is everything, and the stream has ended. */
    public static final Window ON_DEMAND = new Window(Time.NEVER, true, null);

    /**
     * What a player needs to follow manifests that are written again and again. Times of day count from 1970.
     *
     * @param availabilityStart the time of day at which the presentation's timeline begins
     * @param published the time of day of this update
     * @param interval the usual time between updates
     * @param targetDuration in seconds
     * @param utcTimingUrl where DASH players get the time, or null to state it in the MPD
     */
    public record Updates(
            long availabilityStart,
            long published,
            long interval,
            int targetDuration,
            @Nullable String utcTimingUrl,
            Parts parts) {}

    /** Returns whether old segments leave it. */
    public boolean slides() {
        return depth != Time.NEVER;
    }

    public Parts parts() {
        return updates == null ? Parts.NONE : updates.parts;
    }
}
