package io.camelmedia.app.internal.check;

import io.camelmedia.app.internal.text.ErrorMessages;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.scenarios.Step;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.util.FileUtil;
import org.jspecify.annotations.Nullable;

/** One run of one case, in a Camel context of its own. Its log has whatever that context's threads say. */
public final class CaseRunner {
    private static final int MOST_LINES = 2_000;
    private static final int MOST_SNAPSHOTS = 50;

    /** Ports below those that the system gives to outgoing connections, and each only once. */
    private static final AtomicInteger PORTS =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(1_000));

    private final Case described;
    private final Path folder;
    private final String stream = "case-" + Ids.next();
    private final DefaultCamelContext camel = new DefaultCamelContext();
    private final Map<String, String> ports = new ConcurrentHashMap<>();
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final List<byte[]> snapshots = new CopyOnWriteArrayList<>();
    private final List<Cleanup> endings = new CopyOnWriteArrayList<>();
    private final CompletableFuture<String> failure = new CompletableFuture<>();
    private final long began = System.nanoTime();

    private record Cleanup(RunningStep of, Callable<?> work) {}

    private CaseRunner(Case described, Path folder) {
        this.described = described;
        this.folder = folder;
    }

    /** Runs a case in a folder of its own below this one, which is emptied first and gets its log. */
    public static Outcome run(Case described, Path reports) throws IOException, InterruptedException {
        Path folder = reports.resolve(described.id()).toAbsolutePath();
        FileUtil.removeDir(folder.toFile());
        Outcome outcome = new CaseRunner(described, Files.createDirectories(folder)).run();
        Files.write(folder.resolve("case.log"), outcome.log());
        return outcome;
    }

    private Outcome run() throws InterruptedException {
        Handler recorder = new Recorder();
        Logger.getLogger("").addHandler(recorder);
        camel.getCamelContextExtension().setName(stream);
        camel.getExecutorServiceManager().setThreadNamePattern("Camel (" + stream + ") thread ##counter# - #name#");
        camel.getShutdownStrategy().setTimeout(5);
        String failed;
        try {
            camel.start();
            for (int i = 0; i < described.steps().size() && !failure.isDone(); i++) {
                new RunningStep(described.steps().get(i), i + 1).run();
            }
            for (int i = 0; i < endings.size() && !failure.isDone(); i++) {
                endings.get(i).of.await(0, endings.get(i).work);
            }
            failed = failure.getNow(null);
        } finally {
            failure.complete("");
            camel.stop();
            Logger.getLogger("").removeHandler(recorder);
        }
        note(failed == null ? "passed" : "FAILED: " + failed);
        return new Outcome(
                described,
                failed,
                Time.seconds((System.nanoTime() - began) / 1000),
                List.copyOf(log),
                List.copyOf(snapshots));
    }

    /** Returns whether the current thread works for a case, whose log then has what it says. */
    public static boolean ownsThisThread() {
        return Thread.currentThread().getName().contains("(case-");
    }

    private void note(String line) {
        if (log.size() < MOST_LINES) {
            log.add(String.format(Locale.ROOT, "%7.3f %s", (System.nanoTime() - began) / 1e9, Secrets.redact(line)));
        }
    }

    private @Nullable String variable(String name) {
        return switch (name) {
            case "$" -> "$";
            case "stream" -> stream;
            case "folder" -> folder.toString();
            default -> name.matches("port\\d*") ? ports.computeIfAbsent(name, absent -> freePort()) : null;
        };
    }

    private static String freePort() {
        for (int tries = 0; tries < 1_000; tries++) {
            int port = 30_000 + 2 * (PORTS.incrementAndGet() % 1_000);
            try (ServerSocket tcp = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
                    DatagramSocket udp = new DatagramSocket(tcp.getLocalSocketAddress())) {
                return Integer.toString(udp.getLocalPort());
            } catch (IOException e) {
                // Somebody has that one.
            }
        }
        throw new IllegalStateException("no port from 30000 to 32000 is free");
    }

    private final class Recorder extends Handler {
        @Override
        public void publish(LogRecord record) {
            if (Thread.currentThread().getName().contains(stream) && !failure.isDone()) {
                note(record.getMessage());
            }
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    }

    private final class RunningStep implements Step {
        private final Case.Action action;
        private final String title;

        RunningStep(Case.Action action, int number) {
            this.action = action;
            title = "step " + number + " (" + action.type().name() + ")";
        }

        void run() throws InterruptedException {
            await(action.delay(), () -> {
                note(title);
                action.type().run(this);
                return true;
            });
        }

        private void await(long delay, Callable<?> work) throws InterruptedException {
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            Thread thread = camel.getExecutorServiceManager().newThread("Media-step", () -> {
                try {
                    TimeUnit.MICROSECONDS.sleep(delay);
                    work.call();
                } catch (Exception | AssertionError | LinkageError e) {
                    fail(e);
                }
                done.complete(true);
            });
            thread.setDaemon(true);
            thread.start();
            try {
                CompletableFuture.anyOf(done, failure).get(delay + action.timeout(), TimeUnit.MICROSECONDS);
            } catch (TimeoutException | ExecutionException e) {
                failure.complete(title + " had not ended after its timeout of " + Time.text(action.timeout())
                        + "; the log's last line is: "
                        + log.get(log.size() - 1).strip().replaceFirst("\\S+ ", ""));
            } finally {
                thread.interrupt();
            }
        }

        @Override
        public Optional<String> option(String name) {
            return Optional.ofNullable(action.options().get(name))
                    .map(value -> CaseReader.fill(value, CaseRunner.this::variable));
        }

        @Override
        public String required(String name) {
            return option(name).orElseThrow(() -> new IllegalArgumentException("it needs the option " + name));
        }

        @Override
        public String stream() {
            return stream;
        }

        @Override
        public Path folder() {
            return folder;
        }

        @Override
        public CamelContext camel() {
            return camel;
        }

        @Override
        public void atEnd(Callable<?> work) {
            endings.add(new Cleanup(this, work));
        }

        @Override
        public void fail(Throwable cause) {
            failure.complete(title + ": " + ErrorMessages.of(cause));
        }

        @Override
        public void log(String line) {
            note(line);
        }

        @Override
        public void attach(byte[] jpeg) {
            if (snapshots.size() < MOST_SNAPSHOTS) {
                snapshots.add(jpeg.clone());
            }
        }
    }
}
