package io.camelmedia.internal.output.presentation;

import io.camelmedia.internal.base.Time;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What {@code ffmpeg:package} asks for when its stream is live. Times are microseconds.
 *
 * @param window how much the manifests list, or {@link Time#NEVER} for an event that lists all
 * @param partDuration 0 for no low-latency parts
 * @param utcTimingUrl where DASH players get the time, or null to state it in the MPD
 * @param stateFolder where a stream's position is kept if its sink cannot be asked
 * @param patience how long a failing sink is still tried once the stream has ended
 */
public record LiveSpec(
        long window,
        long partDuration,
        long maxBacklog,
        @Nullable String utcTimingUrl,
        Path stateFolder,
        Duration patience) {
    public boolean event() {
        return window == Time.NEVER;
    }
}
