package io.camelmedia.internal.process.stills;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;

/**
 * When a frame is taken: at a time, at a share of the duration, or with neither at the first that is worth seeing.
 *
 * @param time microseconds, or {@link Time#NONE}
 * @param percent negative for none
 */
public record StillTime(long time, double percent) {
    public static final StillTime AUTO = new StillTime(Time.NONE, -1);

    public static StillTime parse(String option, String text) {
        String value = Values.plain(text);
        if (value.equals("auto") || value.equals("true")) {
            return AUTO;
        }
        if (!value.endsWith("%")) {
            return new StillTime(Values.duration(option, text), -1);
        }
        if (!value.matches("(100|\\d{1,2}(\\.\\d{1,6})?) ?%")) {
            throw Values.invalid(option, text, "a percentage is 0% to 100%");
        }
        return new StillTime(Time.NONE, Double.parseDouble(value.replace("%", "")));
    }

    public boolean auto() {
        return equals(AUTO);
    }

    /** Returns the time, or for {@code auto} the first to try. The duration is {@link Time#NONE} if it is not known. */
    public long in(long duration, String label) {
        if (percent >= 0 && duration == Time.NONE) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    label + " is live or states no duration, so it has no percentage; give a time, or auto");
        }
        if (duration != Time.NONE && time > duration) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    Time.text(time) + " is past the end of " + label + ", which lasts " + Time.text(duration));
        }
        // The very start is often a title or a fade.
        return time != Time.NONE ? time : Math.round(Math.max(0, duration) * (auto() ? 10 : percent) / 100);
    }
}
