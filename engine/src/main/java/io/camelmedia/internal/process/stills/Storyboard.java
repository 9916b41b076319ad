package io.camelmedia.internal.process.stills;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.PixelFormat;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Pixels;
import io.camelmedia.internal.av.Scaler;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.process.images.PixelLayouts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Makes sheets of thumbnails, and the WebVTT index from which players show them over the seek bar. */
public final class Storyboard implements StillMaker {
    public static final String INDEX = "storyboard.vtt";

    private static final int MOST_ACROSS = 10;
    private static final int WIDEST_SHEET = 2048;
    private static final int MOST_TILES = 10_000;
    private static final int PIXEL_BYTES = 3;

    private final long interval;
    private final Style style;
    private final Output output;
    private final Scaler scaler = new Scaler();
    private final List<Long> times = new ArrayList<>();
    private Size tile = new Size(1, 1);
    private int across = 1;
    private byte[] sheet = {};
    private long wanted;

    public Storyboard(long interval, Style style, Output output) {
        this.interval = interval;
        this.style = style;
        this.output = output;
    }

    /** Returns whole seconds that give about a hundred tiles, but no more than one a second or fewer than one in ten. */
    public static long usualInterval(long duration) {
        return duration == Time.NONE
                ? 5 * Time.SECOND
                : Math.max(1, Math.min(10, duration / (100 * Time.SECOND))) * Time.SECOND;
    }

    @Override
    public long wanted() {
        return wanted;
    }

    @Override
    public void see(Frame frame, Size shown, long time) {
        if (times.isEmpty()) {
            tile = style.sizeFor(shown);
            across = Math.max(1, Math.min(MOST_ACROSS, WIDEST_SHEET / Math.max(tile.width(), tile.height())));
            sheet = new byte[Math.toIntExact(tile.pixels() * across * across * PIXEL_BYTES)];
        }
        int place = times.size() % (across * across);
        int row = tile.width() * PIXEL_BYTES;
        try (Frame small = scaler.scale(frame, PixelLayouts.of(PixelFormat.RGB, tile))) {
            byte[] pixels = Pixels.bytes(small);
            for (int y = 0; y < tile.height(); y++) {
                System.arraycopy(
                        pixels,
                        y * row,
                        sheet,
                        ((place / across * tile.height() + y) * across + place % across) * row,
                        row);
            }
        }
        times.add(wanted);
        wanted = times.size() == MOST_TILES ? Time.NEVER : (Math.max(wanted, time) / interval + 1) * interval;
        if (place + 1 == across * across) {
            store(across);
        }
    }

    private void store(int rows) {
        Size size = new Size(tile.width() * across, tile.height() * rows);
        try (Frame whole = Pixels.videoFrame(
                PixelLayouts.of(PixelFormat.RGB, size), ByteBuffer.wrap(sheet, 0, (int) size.pixels() * PIXEL_BYTES))) {
            output.accept(
                    file(times.size() - 1),
                    style.format().contentType(),
                    style.format().encode(whole, size, style.quality()));
        }
        Arrays.fill(sheet, (byte) 0);
    }

    private String file(int tileNumber) {
        return String.format(
                Locale.ROOT,
                "storyboard-%03d.%s",
                tileNumber / (across * across) + 1,
                style.format().extension());
    }

    @Override
    public void finish(long end) {
        int left = times.size() % (across * across);
        if (left > 0) {
            store((left + across - 1) / across);
        }
        StringBuilder index = new StringBuilder("WEBVTT\n");
        for (int i = 0; i < times.size(); i++) {
            long until = i + 1 < times.size() ? times.get(i + 1) : Math.max(end, times.get(i) + Time.MILLISECOND);
            index.append(String.format(
                    Locale.ROOT,
                    "\n%s --> %s\n%s#xywh=%d,%d,%d,%d\n",
                    Time.clock(times.get(i)),
                    Time.clock(until),
                    file(i),
                    i % across * tile.width(),
                    i / across % across * tile.height(),
                    tile.width(),
                    tile.height()));
        }
        if (!times.isEmpty()) {
            output.accept(INDEX, "text/vtt; charset=utf-8", index.toString().getBytes(UTF_8));
        }
    }

    @Override
    public void close() {
        scaler.close();
    }
}
