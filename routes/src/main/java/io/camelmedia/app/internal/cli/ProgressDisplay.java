package io.camelmedia.app.internal.cli;

import io.camelmedia.api.Progress;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;

/** Shows a job's {@link Progress} on standard error: redrawn in place on a terminal, and a line now and then in a log. */
final class ProgressDisplay implements Processor, AutoCloseable {
    static final String ENDPOINT = "direct:progress";

    private static final int WIDTH = 79;
    private static final int STEPS = 100;
    private static final long LOG_INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final boolean TERMINAL = Boolean.getBoolean("camelmedia.terminal");
    private static final AtomicBoolean DRAWN = new AtomicBoolean();

    private final AtomicBoolean finalLineDrawn = new AtomicBoolean();
    private @Nullable ProgressBar bar;
    private volatile long lastLogged = System.nanoTime();
    private volatile boolean done;

    /** Returns the route that feeds {@link #ENDPOINT} to this display. */
    RouteBuilder route() {
        return new RouteBuilder() {
            @Override
            public void configure() {
                from(ENDPOINT).routeId("progress").process(ProgressDisplay.this);
            }
        };
    }

    @Override
    public synchronized void process(Exchange exchange) {
        Progress progress = Objects.requireNonNull(exchange.getMessage().getBody(Progress.class));
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName("Packaging")
                    .setInitialMax(STEPS)
                    .setStyle(ProgressBarStyle.ASCII)
                    .hideEta()
                    .setUpdateIntervalMillis(250)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        Double left = progress.secondsLeft();
        String outlook = left == null
                ? String.format(Locale.ROOT, "%.0fs done", progress.processedSeconds())
                : String.format(Locale.ROOT, "%.0fs left", left);
        bar.setExtraMessage(String.format(Locale.ROOT, " %.1fx, %s", progress.speed(), outlook));
        bar.stepTo(progress.percent() == null ? 0 : progress.percent().longValue());
        if (progress.done()) {
            done = true;
            close();
        }
    }

    private void draw(String line) {
        if (done && finalLineDrawn.getAndSet(true)) {
            return;
        }
        if (TERMINAL) {
            System.err.print("\r" + line + (done ? System.lineSeparator() : ""));
            DRAWN.set(!done);
        } else if (done || System.nanoTime() - lastLogged > LOG_INTERVAL_NANOS) {
            lastLogged = System.nanoTime();
            System.err.println(line);
        }
    }

    /** Makes room for other output. The bar comes back with its next change. */
    static void clearLine() {
        if (DRAWN.getAndSet(false)) {
            System.err.print("\r" + " ".repeat(WIDTH) + "\r");
        }
    }

    @Override
    public synchronized void close() {
        if (bar != null) {
            bar.close();
            bar = null;
            clearLine();
        }
    }
}
