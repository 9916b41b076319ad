package io.camelmedia.app.internal.control;

import io.camelmedia.app.internal.check.Case;
import io.camelmedia.app.internal.check.CaseReader;
import io.camelmedia.app.internal.check.CaseRunner;
import io.camelmedia.app.internal.check.Outcome;
import io.camelmedia.app.internal.text.ErrorMessages;
import io.camelmedia.app.internal.text.TextFiles;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.EventStream;
import io.camelmedia.app.internal.web.Problem;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** The cases in a folder of scenario files, which is read anew for each request. They run one at a time. */
final class Scenarios implements AutoCloseable {
    private final Settings settings;
    private final EventStream events;
    private final CaseReader reader = new CaseReader(Scenarios.class.getClassLoader());
    private final Map<String, View> last = new ConcurrentHashMap<>();
    private final ExecutorService worker;

    private record View(
            String id,
            String file,
            String name,
            String state,
            @Nullable String problem,
            @Nullable Double seconds) {}

    Scenarios(CamelContext context, Settings settings, EventStream events) {
        this.settings = settings;
        this.events = events;
        worker = Executors.newSingleThreadExecutor(
                task -> context.getExecutorServiceManager().newThread("Media-scenarios", task));
    }

    void addTo(Api api) {
        api.add(
                "GET",
                "/scenarios",
                call -> call.page(
                        cases(),
                        Map.of("file", Comparator.comparing(Case::file), "name", Comparator.comparing(Case::name)),
                        "file",
                        this::view));
        api.add("GET", "/scenarios/{id}", call -> view(find(call)));
        api.add("POST", "/scenarios/{id}/run", call -> Api.Reply.json(202, queue(find(call))));
    }

    private List<Case> cases() {
        try {
            return Stream.of(Objects.requireNonNullElse(
                            settings.scenarios().toFile().list(), new String[0]))
                    .filter(name -> name.matches("(?i).*\\.ya?ml"))
                    .flatMap(
                            name -> reader
                                    .read(
                                            name,
                                            TextFiles.read(settings.scenarios().resolve(name)),
                                            settings.scenarios())
                                    .stream())
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new Problem(422, null, String.valueOf(e.getMessage()));
        }
    }

    private Case find(ApiRequest call) {
        return cases().stream()
                .filter(one -> one.id().equals(call.id()))
                .findFirst()
                .orElseThrow(() -> Problem.missing("case"));
    }

    private View view(Case one) {
        return last.getOrDefault(one.id(), new View(one.id(), one.file(), one.name(), "idle", null, null));
    }

    private View enter(Case one, String state, @Nullable String problem, @Nullable Double seconds) {
        View view = new View(one.id(), one.file(), one.name(), state, problem, seconds);
        last.put(one.id(), view);
        events.publish("scenario", view);
        return view;
    }

    private synchronized View queue(Case one) {
        if (Set.of("queued", "running").contains(view(one).state)) {
            return view(one);
        }
        View queued = enter(one, "queued", null, null);
        worker.execute(() -> {
            enter(one, "running", null, null);
            try {
                Outcome outcome = CaseRunner.run(one, settings.data().resolve("reports"));
                enter(one, outcome.failure() == null ? "passed" : "failed", outcome.failure(), outcome.seconds());
            } catch (IOException | InterruptedException | RuntimeException e) {
                enter(one, "failed", ErrorMessages.of(e), null);
            }
        });
        return queued;
    }

    @Override
    public void close() {
        worker.shutdownNow();
    }
}
