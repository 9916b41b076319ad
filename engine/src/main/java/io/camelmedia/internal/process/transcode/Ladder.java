package io.camelmedia.internal.process.transcode;

import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.text.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The renditions that a route asks for, before the source is known. No rungs means {@code auto}. */
public record Ladder(List<Rung> rungs) {
    public static final Ladder AUTO = new Ladder(List.of());
    /** One rendition at the source's size. */
    public static final Ladder SAME_SIZE = new Ladder(List.of(new Rung(new Size(1 << 16, 1 << 16), 0, null)));

    public static final Ladder COPY_ONLY = new Ladder(List.of(Rung.COPY));

    /** Stands for the rungs that trials will choose, and is {@code auto} wherever there can be none. */
    public static final Ladder PER_TITLE = new Ladder(List.of(new Rung(null, -1, null)));

    private static final int MOST_RUNGS = 16;
    private static final Pattern SHORT_SIDE = Pattern.compile("(\\d{1,5})p");

    /**
     * One rendition: a box to fit in, or a short side, or with neither the source's own packets.
     *
     * @param bitRate the average to aim for, or null for constant quality
     * @param ceiling what constant quality may take at most, if trials have chosen the rung
     */
    public record Rung(
            @Nullable Size box,
            int shortSide,
            @Nullable Long bitRate,
            @Nullable Long ceiling) {
        static final Rung COPY = new Rung(null, 0, null);

        public Rung(@Nullable Size box, int shortSide, @Nullable Long bitRate) {
            this(box, shortSide, bitRate, null);
        }

        public boolean copy() {
            return box == null && shortSide == 0;
        }

        boolean tried() {
            return ceiling != null;
        }

        /** Returns how much the source would be scaled to fill this rung: over 1 if it is smaller. */
        public double scale(Size source) {
            return box == null
                    ? (double) shortSide / source.shortSide()
                    : Math.min((double) box.width() / source.width(), (double) box.height() / source.height());
        }

        /** Returns the size for a source: its shape, even, and never larger than it. */
        public Size sizeFor(Size source) {
            Size most = box;
            if (most == null) {
                most = source.width() >= source.height()
                        ? new Size(source.width(), shortSide)
                        : new Size(shortSide, source.height());
            }
            return source.fitInside(
                    new Size(Math.min(most.width(), source.width()), Math.min(most.height(), source.height())));
        }
    }

    public static Ladder parse(String text) {
        List<String> items = Values.list(text);
        if (items.equals(List.of("auto"))) {
            return AUTO;
        }
        if (items.equals(List.of("per-title"))) {
            return PER_TITLE;
        }
        if (items.size() > MOST_RUNGS) {
            throw Values.invalid("ladder", text, "a ladder has at most " + MOST_RUNGS + " rungs");
        }
        List<Rung> rungs = new ArrayList<>();
        for (String item : items) {
            String[] parts = item.split("@", 2);
            Rung rung = item.equals(TranscodeSpec.COPY)
                    ? Rung.COPY
                    : sized(parts[0], parts.length == 2 ? Values.bitRate("ladder", parts[1]) : null)
                            .orElseThrow(
                                    () -> Values.invalid(
                                            "ladder",
                                            text,
                                            "'" + item
                                                    + "' is no rung; write auto or per-title alone, or rungs such as 720p,360p or 1280x720@2048k or copy"));
            if (rungs.contains(rung)) {
                throw Values.invalid("ladder", text, "it has the rung " + item + " twice");
            }
            rungs.add(rung);
        }
        return new Ladder(List.copyOf(rungs));
    }

    /** Parses the {@code size} option. */
    public static Ladder ofSize(String text) {
        return new Ladder(List.of(sized(Values.plain(text), null)
                .orElseThrow(() -> Values.invalid("size", text, "write a size such as 1280x720 or 720p"))));
    }

    private static Optional<Rung> sized(String text, @Nullable Long bitRate) {
        Matcher shortSide = SHORT_SIDE.matcher(text);
        if (shortSide.matches()) {
            return Optional.of(new Rung(null, Integer.parseInt(shortSide.group(1)), bitRate))
                    .filter(rung -> rung.shortSide >= 2);
        }
        try {
            return Optional.of(new Rung(Values.size("size", text), 0, bitRate));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    public boolean auto() {
        return rungs.isEmpty() || equals(PER_TITLE);
    }

    public boolean copies() {
        return rungs.contains(Rung.COPY);
    }
}
