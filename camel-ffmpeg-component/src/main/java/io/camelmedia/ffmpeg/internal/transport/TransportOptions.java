package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import org.jspecify.annotations.Nullable;

/** A group of a transport's options. It reads those that mean the same in every transport. */
public abstract class TransportOptions extends OptionGroup {
    /** Takes the timeout in microseconds, because its least value is the protocol's. */
    protected static TransportSettings settings(
            String label,
            @Nullable String name,
            @Nullable String events,
            long timeout,
            String reconnectGrace,
            String maxLag) {
        return new TransportSettings(
                label,
                name,
                events,
                timeout,
                Values.duration("reconnectGrace", reconnectGrace),
                Values.duration("maxLag", maxLag, 100 * Time.MILLISECOND, Time.NEVER));
    }
}
