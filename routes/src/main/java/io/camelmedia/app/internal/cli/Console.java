package io.camelmedia.app.internal.cli;

import io.camelmedia.api.JobCancelledException;
import io.camelmedia.app.internal.text.ErrorMessages;
import io.camelmedia.internal.base.text.Causes;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.StreamResetException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.SocketException;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Writes logs and failures to standard error. Each line of a log begins with its time. Unless verbose, a failure is one sentence, said once. */
final class Console extends Handler {
    private static final Console INSTANCE = new Console();
    /** The logging system forgets the level of a logger that nobody holds. */
    private static final List<Logger> CONFIGURED = new ArrayList<>();

    private boolean verbose;
    private volatile boolean lasting;
    private @Nullable Throwable lastReported;

    /** It is loaded by the first line that is logged, which a short job may never have. */
    private static final class Timestamps {
        static final DateTimeFormatter FORMAT = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
                .withZone(ZoneId.systemDefault());
    }

    private Console() {}

    static void install(boolean verbose) {
        INSTANCE.verbose = verbose;
        Logger root = Logger.getLogger("");
        List.of(root.getHandlers()).forEach(root::removeHandler);
        root.addHandler(INSTANCE);
        level("io.camelmedia", verbose ? Level.FINE : Level.INFO);
        if (!verbose) {
            level("org.apache.camel", Level.WARNING);
            level("org.apache.hc", Level.WARNING);
            level("org.apache.kafka", Level.SEVERE);
            // It warns on a machine that has no network but loopback.
            level("io.netty.util.internal.MacAddressUtil", Level.SEVERE);
            // It announces each rollback, after the failure itself has been reported.
            level("org.apache.camel.component.file.GenericFileOnCompletion", Level.SEVERE);
        }
    }

    private static void level(String name, Level level) {
        Logger logger = Logger.getLogger(name);
        logger.setLevel(level);
        CONFIGURED.add(logger);
    }

    /** Keeps the logs that a test picks from the console, unless it is verbose. */
    static void leaveOut(BooleanSupplier elsewhere) {
        INSTANCE.setFilter(record -> INSTANCE.verbose || !elsewhere.getAsBoolean());
    }

    /** Says that the command has started and goes on until it is stopped. A failure is then a line of its log, and not its outcome. */
    static void lasting() {
        INSTANCE.lasting = true;
    }

    static void report(Throwable failure) {
        INSTANCE.print("", failure);
    }

    @Override
    public void publish(LogRecord record) {
        if (!isLoggable(record) || (!verbose && clientLeft(record))) {
            return;
        }
        String message = String.valueOf(record.getMessage());
        String time = Timestamps.FORMAT.format(record.getInstant()) + " ";
        if (verbose) {
            line(time + record.getLevel() + " " + record.getLoggerName() + ": " + message);
        } else if (record.getThrown() == null) {
            line(time + (record.getLevel().intValue() >= Level.WARNING.intValue() ? "Warning: " : "") + message);
        }
        if (record.getThrown() != null) {
            print(lasting ? time : "", record.getThrown());
        }
    }

    /** Vert.x takes it for a failure when a client leaves in mid-request, as a player does at every seek. */
    private static boolean clientLeft(LogRecord record) {
        Throwable failure = record.getThrown();
        return "io.vertx.ext.web.RoutingContext".equals(record.getLoggerName())
                && (failure instanceof HttpClosedException
                        || failure instanceof StreamResetException
                        || failure instanceof SocketException);
    }

    /** Camel logs a failure at each level that it passes, and then hands it to the command. */
    @SuppressWarnings("ReferenceEquality")
    private synchronized void print(String time, Throwable failure) {
        List<Throwable> chain = Causes.chain(failure);
        Throwable root = chain.get(chain.size() - 1);
        if (root == lastReported) {
            return;
        }
        lastReported = root;
        // Whoever stops a route has asked for its jobs to end.
        boolean asked = lasting && chain.stream().anyMatch(JobCancelledException.class::isInstance);
        line(time + (asked ? "" : "Error: ") + ErrorMessages.of(failure));
        if (verbose) {
            StringWriter trace = new StringWriter();
            failure.printStackTrace(new PrintWriter(trace));
            line(trace.toString().stripTrailing());
        }
    }

    private static void line(String text) {
        ProgressDisplay.clearLine();
        System.err.println(text);
    }

    @Override
    public void flush() {
        System.err.flush();
    }

    @Override
    public void close() {
        flush();
    }
}
