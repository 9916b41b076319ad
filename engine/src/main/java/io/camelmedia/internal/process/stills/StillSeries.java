package io.camelmedia.internal.process.stills;

import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.Size;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Takes a frame at every interval. Those of a live stream are named by the time of day, so that a restart overwrites none. */
public final class StillSeries implements StillMaker {
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final long interval;
    private final boolean live;
    private final Style style;
    private final Output output;
    private long wanted;
    private long lastStamp;

    public StillSeries(long interval, boolean live, Style style, Output output) {
        this.interval = interval;
        this.live = live;
        this.style = style;
        this.output = output;
    }

    @Override
    public long wanted() {
        return wanted;
    }

    @Override
    public void see(Frame frame, Size shown, long time) {
        long number = Math.max(wanted, time) / interval + 1;
        lastStamp = Math.max(lastStamp + 1, System.currentTimeMillis());
        String name = live ? STAMP.format(Instant.ofEpochMilli(lastStamp)) : String.format(Locale.ROOT, "%05d", number);
        output.accept(
                "still-" + name + "." + style.format().extension(),
                style.format().contentType(),
                style.encode(frame, shown));
        wanted = number * interval;
    }

    @Override
    public void finish(long end) {}

    @Override
    public void close() {}
}
