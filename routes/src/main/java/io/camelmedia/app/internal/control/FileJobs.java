package io.camelmedia.app.internal.control;

import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Progress;
import io.camelmedia.app.internal.store.Database;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.EventStream;
import io.camelmedia.app.internal.web.Fields;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.app.internal.web.PlaybackLinks;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.catalog.Timestamps;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.RuntimeCamelException;
import org.jspecify.annotations.Nullable;

/** The operations on packaging jobs, and how one is run. {@link JobQueue} says when. */
final class FileJobs implements AutoCloseable {
    static final String ROUTE = "direct:media-job";

    private final Settings settings;
    private final EventStream events;
    private final PlaybackLinks links;
    private final CamelContext context;
    private final JobQueue queue;
    private final Map<String, Progress> progress = new ConcurrentHashMap<>();

    /** What a job is to make. The file is a path below the inputs, or null for an upload. */
    record JobRequest(String name, @Nullable String file, String ladder, boolean publicPlayback) {}

    private record View(
            String id,
            String name,
            String created,
            String state,
            @Nullable Progress progress,
            @Nullable String problem,
            @Nullable PackageResult result,
            @Nullable Map<String, String> playback) {}

    FileJobs(CamelContext context, Settings settings, Database database, EventStream events, PlaybackLinks links) {
        this.context = context;
        this.settings = settings;
        this.events = events;
        this.links = links;
        queue = new JobQueue(context, settings, database, events, this::run);
    }

    void addTo(Api api) {
        api.add(
                "GET",
                "/jobs",
                call -> call.page(
                        queue.all(),
                        Map.of(
                                "created",
                                Comparator.comparing((StoredJob job) -> Instant.parse(job.created())),
                                "name",
                                Comparator.comparing((StoredJob job) -> job.order().name)),
                        "-created",
                        job -> view(job, call)));
        api.add("POST", "/jobs", call -> Api.Reply.json(201, submit(Ids.next(), named(call.body()), call)));
        api.add("GET", "/jobs/{id}", call -> view(get(call.id()), call));
        api.add("POST", "/jobs/{id}/cancel", call -> {
            queue.cancel(get(call.id()).id());
            return view(get(call.id()), call);
        });
        api.add("DELETE", "/jobs/{id}", call -> {
            queue.delete(get(call.id()).id());
            return Api.Reply.NOTHING;
        });
    }

    private JobRequest named(Fields body) {
        String file = body.required("file", body::text);
        JobRequest order = order(
                body.text("name").orElse(file),
                file,
                body.text("ladder").orElse("auto"),
                body.flag("public").orElse(false));
        body.finish();
        if (Names.fault(file).isPresent()
                || !Files.isRegularFile(settings.inputs().resolve(file))) {
            throw body.invalid("file", "must be the path of a file below the server's --inputs");
        }
        return order;
    }

    JobRequest order(String name, @Nullable String file, String ladder, boolean open) {
        Ladder.parse(ladder);
        queue.requireRoom();
        return new JobRequest(Values.printable(name), file, ladder, open);
    }

    /** Returns where an upload is kept until its job is over. It has the name that errors call it by. */
    Path upload(String id, JobRequest order) {
        return settings.uploads()
                .resolve(id)
                .resolve(order.name.replaceAll("[^\\w .()-]|^[. ]*$|^\\.", "_")
                        + (order.name.isEmpty() ? "upload" : ""));
    }

    Object submit(String id, JobRequest order, ApiRequest call) {
        StoredJob job = new StoredJob(id, Timestamps.text(Time.wallClock()), order, "queued", null, null, 0);
        Object view = view(job, call);
        queue.add(job);
        return view;
    }

    /** Goes on with what the last server left undone. */
    void resume() {
        try {
            // As a service, it is waited for when the context stops, and can note that its job was not at fault.
            context.addService(queue, true, true);
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
    }

    /** Returns why the jobs are held up, if they are. */
    Optional<String> problem() {
        return queue.problem();
    }

    private StoredJob get(String id) {
        return queue.find(id).orElseThrow(() -> Problem.missing("job"));
    }

    Optional<Boolean> open(String id) {
        return queue.find(id).map(job -> job.order().publicPlayback);
    }

    private PackageResult run(StoredJob job, BooleanSupplier cancelled) throws Exception {
        ProducerTemplate template = context.createProducerTemplate();
        try {
            Exchange done = template.send(ROUTE, exchange -> {
                String file = job.order().file;
                exchange.getMessage()
                        .setBody(
                                file == null
                                        ? upload(job.id(), job.order())
                                        : new AccessPolicy(Set.of("file"), settings.inputs())
                                                .confine(settings.inputs().resolve(file)));
                exchange.getMessage().setHeader(FfmpegConstants.NAME, job.id());
                exchange.setVariable("ladder", job.order().ladder);
                exchange.setProperty(FfmpegConstants.CANCEL, cancelled);
            });
            if (done.getException() != null) {
                throw done.getException();
            }
            return done.getMessage().getMandatoryBody(PackageResult.class);
        } finally {
            progress.remove(job.id());
            template.stop();
        }
    }

    void report(Progress now) {
        progress.put(now.name(), now);
        events.publish("job", Map.of("id", now.name(), "state", "running", "progress", now));
    }

    private View view(StoredJob job, ApiRequest call) {
        call.expiry();
        return new View(
                job.id(),
                job.order().name,
                job.created(),
                job.state(),
                job.waiting() ? progress.get(job.id()) : null,
                job.waiting() ? queue.problem().orElse(null) : job.problem(),
                job.result(),
                job.result() == null
                        ? null
                        : links.manifests(call, "jobs", job.id(), job.order().publicPlayback, true));
    }

    @Override
    public void close() {
        queue.stop();
    }
}
