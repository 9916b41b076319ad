package io.camelmedia.app.internal.restream;

import io.camelmedia.app.internal.store.Database;
import io.camelmedia.app.internal.web.EventStream;
import io.camelmedia.app.internal.web.Problem;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The pipelines of a server. Changes take turns, and each is stored before it is acknowledged; reading waits for none. */
public final class Pipelines {
    /** The name of the endpoint that takes a player's AES keys. */
    public static final String KEYS = "media-keys";

    /** The route that takes every recording. A stream comes to it named by its pipeline's id. */
    public static final String RECORD = "direct:media-record";

    private static final Logger LOG = LoggerFactory.getLogger(Pipelines.class);
    private static final int MOST = 1000;

    private final CamelContext context;
    private final Database database;
    private final EventStream events;
    private final int apiPort;
    private final Map<String, PipelineSpec> specs = new ConcurrentHashMap<>();
    private final Map<String, PipelineRoutes> runs = new ConcurrentHashMap<>();
    private final Map<String, String> failures = new ConcurrentHashMap<>();
    private final Map<String, StateChange> announced = new ConcurrentHashMap<>();

    private record StateChange(
            String id,
            String change,
            String state,
            @Nullable String problem) {}

    public Pipelines(CamelContext context, Database database, EventStream events, int apiPort) {
        this.context = context;
        this.database = database;
        this.events = events;
        this.apiPort = apiPort;
        specs.putAll(database.all(Database.Table.PIPELINES, PipelineSpec.class));
        context.getManagementStrategy().addEventNotifier(new EventNotifierSupport() {
            @Override
            public void notify(CamelEvent event) {
                if (event instanceof CamelEvent.ExchangeFailedEvent failed && failed.getCause() != null) {
                    runs.values()
                            .forEach(run -> run.failed(
                                    String.valueOf(failed.getExchange().getFromRouteId()), failed.getCause()));
                }
            }
        });
    }

    Collection<PipelineSpec> all() {
        return specs.values();
    }

    PipelineSpec get(String id) {
        return Optional.ofNullable(specs.get(id)).orElseThrow(() -> Problem.missing("pipeline"));
    }

    public Optional<String> nameOf(String id) {
        return Optional.ofNullable(specs.get(id)).map(PipelineSpec::name);
    }

    /** Returns whether anybody may play a pipeline, or nothing if there is none. */
    public Optional<Boolean> open(String id) {
        return Optional.ofNullable(specs.get(id)).map(PipelineSpec::publicPlayback);
    }

    Ports ports() {
        return new Ports(apiPort, specs.values());
    }

    Optional<PipelineRoutes> run(String id) {
        return Optional.ofNullable(runs.get(id));
    }

    PipelineStatus status(PipelineSpec spec) {
        String failure = failures.get(spec.id());
        return run(spec.id())
                .map(PipelineRoutes::status)
                .orElseGet(() -> PipelineStatus.still(
                        failure != null ? "failed" : spec.active() ? "connecting" : "stopped", failure));
    }

    /** Creates or replaces a pipeline, from what it is now. If it cannot start, all stays as it was. */
    synchronized PipelineSpec save(Supplier<PipelineSpec> change) {
        PipelineSpec spec = change.get();
        PipelineSpec old = specs.get(spec.id());
        if (spec.equals(old) && spec.active() == runs.containsKey(spec.id())) {
            return spec;
        }
        check(spec, old);
        PipelineRoutes before = runs.get(spec.id());
        // The options of a stopped pipeline are checked too, unless it is only being stopped.
        PipelineRoutes checked = spec.active() || old == null || !spec.equals(old.withActive(false))
                ? new PipelineRoutes(context, spec, before)
                : null;
        PipelineRoutes next = spec.active() ? checked : null;
        try {
            replace(spec, before, next);
            database.put(Database.Table.PIPELINES, spec.id(), spec);
        } catch (RuntimeException e) {
            restore(spec.id(), old, before, next);
            throw e;
        }
        failures.remove(spec.id());
        events.publish("pipeline", Map.of("id", spec.id(), "change", old == null ? "created" : "updated"));
        return spec;
    }

    private void replace(PipelineSpec spec, @Nullable PipelineRoutes before, @Nullable PipelineRoutes next) {
        runs.compute(spec.id(), (id, replaced) -> next);
        if (before != null) {
            before.stopAllBut(next);
        }
        specs.put(spec.id(), spec);
        if (next != null) {
            next.start();
        }
    }

    private void restore(
            String id, @Nullable PipelineSpec old, @Nullable PipelineRoutes before, @Nullable PipelineRoutes refused) {
        runs.remove(id);
        if (refused != null) {
            refused.stopAllBut(before);
        }
        specs.compute(id, (same, unsaved) -> old);
        if (before != null && old != null) {
            revive(old, before);
        }
    }

    /** Returns what is wrong with the pipelines that cannot start, and with the outputs that are failing. */
    public List<String> problems() {
        return specs.values().stream()
                .flatMap(spec -> Stream.concat(
                                Stream.ofNullable(failures.get(spec.id())), outputProblems(spec).values().stream())
                        .map(problem -> "The pipeline '" + spec.name() + "': " + problem))
                .toList();
    }

    /** Returns why a pipeline's outputs are failing, by their ids. */
    Map<String, String> outputProblems(PipelineSpec spec) {
        return run(spec.id()).map(PipelineRoutes::outputProblems).orElse(Map.of());
    }

    private void check(PipelineSpec spec, @Nullable PipelineSpec old) {
        if (old == null && specs.size() >= MOST) {
            throw new Problem(409, null, "There are already " + MOST + " pipelines");
        }
        if (specs.values().stream()
                .anyMatch(
                        other -> other.name().equals(spec.name()) && !other.id().equals(spec.id()))) {
            throw new Problem(409, "name", "Another pipeline has that name");
        }
        for (PipelineSpec link = spec; link.input().type().equals("pipeline"); ) {
            link = specs.get(String.valueOf(link.input().source()));
            if (link == null || link.id().equals(spec.id())) {
                throw Problem.invalid(
                        "input.source",
                        link == null ? "must be the id of another pipeline" : "would feed this pipeline with itself");
            }
        }
        ports().check(spec, runs.containsKey(spec.id()) ? old : null);
    }

    synchronized void delete(String id) {
        get(id);
        specs.values().stream()
                .filter(other -> other.input().type().equals("pipeline")
                        && id.equals(other.input().source()))
                .findFirst()
                .ifPresent(other -> {
                    throw new Problem(
                            409,
                            null,
                            "It is the input of the pipeline '" + other.name() + "'; change or delete that first");
                });
        database.delete(Database.Table.PIPELINES, id);
        Optional.ofNullable(runs.remove(id)).ifPresent(run -> run.stopAllBut(null));
        Stream.of(specs, failures, announced).forEach(map -> map.remove(id));
        events.publish("pipeline", Map.of("id", id, "change", "deleted"));
    }

    /** Starts a stored pipeline, with whatever is still running of an earlier run of it. */
    private void revive(PipelineSpec spec, @Nullable PipelineRoutes remains) {
        PipelineRoutes run = null;
        try {
            ports().check(spec, remains == null ? null : spec);
            run = new PipelineRoutes(context, spec, remains);
            run.start();
            runs.put(spec.id(), run);
            failures.remove(spec.id());
        } catch (Problem e) {
            Optional.ofNullable(run != null ? run : remains).ifPresent(begun -> begun.stopAllBut(null));
            if (!String.valueOf(e.getMessage()).equals(failures.put(spec.id(), String.valueOf(e.getMessage())))) {
                LOG.warn("The pipeline {} cannot start, and is tried again: {}", spec.name(), e.getMessage());
            }
        }
    }

    /** Starts the active pipelines that are not running, and announces the states and problems that have changed. */
    public synchronized void tick() {
        for (PipelineSpec spec : specs.values()) {
            if (spec.active() && !runs.containsKey(spec.id()) && context.isStarted()) {
                revive(spec, null);
            }
            PipelineStatus status = status(spec);
            StateChange now = new StateChange(spec.id(), "state", status.state(), status.problem());
            if (!now.equals(announced.put(spec.id(), now))) {
                events.publish("pipeline", now);
            }
        }
    }
}
