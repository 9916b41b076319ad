package io.camelmedia.app.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.app.internal.restream.PipelineApi;
import io.camelmedia.app.internal.restream.Pipelines;
import io.camelmedia.app.internal.store.Database;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.EventStream;
import io.camelmedia.app.internal.web.GuardedServer;
import io.camelmedia.app.internal.web.PlaybackLinks;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.app.internal.web.RequestFilter;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.ndi.api.NdiSource;
import io.camelmedia.recordings.Recordings;
import io.camelmedia.routes.PipelineTemplates;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.apache.camel.health.HealthCheckRegistry;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts a server together in a Camel context: {@link #configure} before that starts, and {@link #run} after. */
public final class ControlServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlServer.class);
    private static final int BEFORE_CAMEL = -10;
    private static final int TICKS_BETWEEN_PINGS = 15;

    private final Settings settings;
    private final Resources resources = new Resources();
    private final EventStream events = new EventStream();
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final CamelContext context;
    private final Database database;
    private final RequestFilter guard;
    private final PlaybackLinks links;
    private final Pipelines pipelines;
    private final FileJobs jobs;
    private final Playbacks playbacks;
    private final NdiInventory inventory;
    private final Credentials credentials;

    /** Opens the data. It takes the token from the environment, or null to use the stored one. */
    public ControlServer(CamelContext context, Settings settings, @Nullable String token) throws IOException {
        this.context = context;
        this.settings = settings;
        settings.prepareFolders();
        database = resources.own(new Database(settings.data().resolve("control.db")));
        credentials = new Credentials(database, token);
        guard = new RequestFilter(credentials.tokenDigest());
        links = new PlaybackLinks(credentials.linkSecret());
        pipelines = new Pipelines(context, database, events, settings.port());
        jobs = resources.own(new FileJobs(context, settings, database, events, links));
        playbacks = new Playbacks(context, links);
        inventory = new NdiInventory(database, events);
    }

    public void configure() throws Exception {
        VertxPlatformHttpServerConfiguration http = new VertxPlatformHttpServerConfiguration();
        http.setBindHost(settings.host());
        http.setBindPort(settings.port());
        http.setMaxBodySize((long) RequestFilter.LARGEST_BODY);
        http.getBodyHandler().setHandleFileUploads(false);
        context.addService(new GuardedServer(http, guard));
        Stream.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics())
                .forEach(binder -> binder.bindTo(meters));
        context.getRegistry().bind("meters", meters);
        Api api = new Api(guard);
        new PipelineApi(pipelines, links, settings.host()).addTo(api);
        jobs.addTo(api);
        inventory.addTo(api);
        new RecordingApi(Recordings.in(settings.recordings()), links).addTo(api);
        playbacks.addTo(api);
        resources.own(new Scenarios(context, settings, events)).addTo(api);
        api.add("GET", "/health", call -> health(true));
        api.add(
                "GET",
                "/metrics",
                call -> new Api.Reply(200, "text/plain; version=0.0.4; charset=utf-8", UTF_8.encode(meters.scrape())));
        api.add(
                "GET",
                "/openapi.json",
                call -> new Api.Reply(
                        200,
                        "application/json",
                        ByteBuffer.wrap(
                                ConsoleFiles.read("/console/openapi.json").orElseThrow())));
        context.addRoutes(new PipelineTemplates());
        context.addRoutes(new MediaRoutes(settings, guard, pipelines, jobs, playbacks));
        context.addRoutes(api);
    }

    /** A camera that is away is its pipeline's state, and no fault of the server's. An output that fails is, and so is a full disk. */
    private Api.Reply health(boolean detailed) {
        Stream<String> recordings = Objects.requireNonNull(HealthCheckRegistry.get(context)).stream()
                .filter(check -> check.getId().startsWith("recordings:"))
                .flatMap(check -> check.call().getMessage().stream());
        List<String> problems = Stream.of(recordings, pipelines.problems().stream(), jobs.problem().stream())
                .flatMap(some -> some)
                .toList();
        String status = problems.isEmpty() ? "UP" : "DOWN";
        return Api.Reply.json(
                problems.isEmpty() ? 200 : 503,
                detailed ? Map.of("status", status, "problems", problems) : Map.of("status", status));
    }

    /** Opens the server to requests, starts the pipelines, and returns the token if it has just been made. */
    public Optional<String> open() {
        jobs.resume();
        Router router =
                context.getRegistry().findByType(Router.class).iterator().next();
        router.get(Api.ROOT + "/events").order(BEFORE_CAMEL).handler(request -> admitted(request, events::subscribe));
        router.post(Api.ROOT + "/jobs/upload")
                .order(BEFORE_CAMEL)
                .handler(request -> admitted(request, new Uploads(jobs, settings.largestUpload())::receive));
        router.get("/metrics").order(BEFORE_CAMEL).handler(request -> request.reroute(Api.ROOT + "/metrics"));
        router.get("/health").order(BEFORE_CAMEL).blockingHandler(request -> {
            Api.Reply reply = health(false);
            request.response()
                    .setStatusCode(reply.status())
                    .putHeader("Content-Type", reply.contentType())
                    .end(UTF_8.decode(reply.body()).toString());
        });
        router.route(MediaRoutes.MEDIA_PATH + "*")
                .order(BEFORE_CAMEL)
                .handler(request -> admitted(request, io.vertx.ext.web.RoutingContext::next));
        PlaybackLinkHandler linkHandler = new PlaybackLinkHandler(guard, links, settings.keys(), this::isPublic);
        router.route("/play/*").order(BEFORE_CAMEL).handler(linkHandler::admit);
        ConsoleFiles.install(router);
        pipelines.tick();
        Optional<String> made = credentials.save();
        guard.open();
        return made;
    }

    /** Returns whether anybody may play what a link names, or nothing if there is no such thing of that kind. */
    private Optional<Boolean> isPublic(String kind, String id) {
        return switch (kind) {
            case "jobs" -> jobs.open(id);
            case "live" -> pipelines.open(id).or(() -> playbacks.touch(id) ? Optional.of(false) : Optional.empty());
            default -> pipelines.open(id);
        };
    }

    private void admitted(
            io.vertx.ext.web.RoutingContext request,
            java.util.function.Consumer<io.vertx.ext.web.RoutingContext> handler) {
        if (guard.admitted(request.request())) {
            handler.accept(request);
        } else {
            Problem.missing("path").send(request);
        }
    }

    /** Looks after the pipelines, the playbacks and the NDI inventory for as long as the context runs. */
    public void run() throws InterruptedException {
        ProducerTemplate template = context.createProducerTemplate();
        Supplier<List<NdiSource>> finder =
                () -> ((List<?>) Objects.requireNonNull(template.requestBody("ndi:discover?wait=0", (Object) null)))
                        .stream().map(NdiSource.class::cast).toList();
        try {
            Objects.requireNonNull(finder.get());
        } catch (RuntimeException e) {
            inventory.blind(String.valueOf(Problem.of(e, "").getMessage()));
            finder = List::of;
        }
        for (long ticks = 0; context.isStarted(); ticks++) {
            try {
                pipelines.tick();
                playbacks.tick();
                inventory.see(finder.get());
            } catch (RuntimeException e) {
                if (context.isStarted()) {
                    LOG.warn("The server's upkeep failed, and is tried again: {}", Secrets.redact(Causes.describe(e)));
                }
            }
            if (ticks % TICKS_BETWEEN_PINGS == 0) {
                events.ping();
            }
            Thread.sleep(1000);
        }
    }

    @Override
    public void close() {
        resources.close();
    }
}
