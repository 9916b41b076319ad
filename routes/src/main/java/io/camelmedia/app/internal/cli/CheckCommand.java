package io.camelmedia.app.internal.cli;

import io.camelmedia.app.internal.check.Case;
import io.camelmedia.app.internal.check.CaseReader;
import io.camelmedia.app.internal.check.CaseRunner;
import io.camelmedia.app.internal.check.Outcome;
import io.camelmedia.app.internal.check.Reports;
import io.camelmedia.app.internal.text.TextFiles;
import io.camelmedia.internal.base.text.Values;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code camel-media check}. */
@Command(
        name = "check",
        description = "Runs the cases of scenario files, and writes JUnit XML and a page with their snapshots.")
final class CheckCommand implements Callable<Integer> {
    @Parameters(paramLabel = "SCENARIO.yaml", arity = "1..*", description = "Scenario files.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--report",
            paramLabel = "DIR",
            description =
                    "The folder for the reports, and for each case's log and files. By default it is check-report.")
    Path report = Path.of("check-report");

    @Option(names = "--parallel", description = "How many cases run at once. By default it is 4.")
    int parallel = 4;

    @Option(names = "--only", paramLabel = "TEXT", description = "Runs only the cases whose names have this text.")
    String only = "";

    @Option(
            names = "--plugin",
            paramLabel = "JAR",
            description = "A jar or a folder of classes with more types of step.")
    List<Path> plugins = new ArrayList<>();

    @Override
    public Integer call() throws Exception {
        List<Case> cases = cases();
        Files.createDirectories(report);
        Console.leaveOut(CaseRunner::ownsThisThread);
        ExecutorService threads = Executors.newFixedThreadPool(parallel);
        AtomicInteger ended = new AtomicInteger();
        List<Outcome> outcomes = new ArrayList<>();
        try {
            for (Future<Outcome> running : threads.invokeAll(cases.stream()
                    .<Callable<Outcome>>map(one -> () -> {
                        Outcome outcome = CaseRunner.run(one, report);
                        System.err.printf(
                                Locale.ROOT,
                                "[%d/%d] %s %s (%.1fs)%s%n",
                                ended.incrementAndGet(),
                                cases.size(),
                                outcome.failure() == null ? "passed" : "FAILED",
                                one.name(),
                                outcome.seconds(),
                                outcome.failure() == null ? "" : ": " + outcome.failure());
                        return outcome;
                    })
                    .toList())) {
                outcomes.add(running.get());
            }
        } finally {
            threads.shutdownNow();
        }
        Reports.write(outcomes, report);
        System.out.println(outcomes.size() - Reports.failures(outcomes) + " of " + outcomes.size()
                + " cases passed. The report is " + report.resolve("index.html"));
        return Reports.failures(outcomes) == 0 ? 0 : CamelMedia.FAILED;
    }

    private List<Case> cases() throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (Path plugin : plugins) {
            if (!Files.exists(plugin)) {
                throw new UsageException(plugin + " does not exist");
            }
            urls.add(plugin.toUri().toURL());
        }
        try {
            Values.inRange("--parallel", parallel, 1, 256);
            CaseReader reader =
                    new CaseReader(new URLClassLoader(urls.toArray(URL[]::new), CheckCommand.class.getClassLoader()));
            List<Case> cases = files.stream()
                    .distinct()
                    .flatMap(
                            file -> reader
                                    .read(
                                            file.toString(),
                                            TextFiles.read(file),
                                            file.toAbsolutePath().resolveSibling(""))
                                    .stream())
                    .filter(one -> one.name().contains(only))
                    .toList();
            if (cases.isEmpty()) {
                throw new UsageException("No case has '" + only + "' in its name");
            }
            return cases;
        } catch (IllegalArgumentException e) {
            throw new UsageException(e);
        }
    }
}
