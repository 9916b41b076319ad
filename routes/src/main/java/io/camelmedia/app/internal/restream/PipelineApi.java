package io.camelmedia.app.internal.restream;

import io.camelmedia.api.Frame;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.app.internal.web.Jpeg;
import io.camelmedia.app.internal.web.PlaybackLinks;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** The operations on pipelines and ports. No reply has a secret. */
public record PipelineApi(Pipelines pipelines, PlaybackLinks links, String host) {
    public void addTo(Api api) {
        api.add(
                "GET",
                "/pipelines",
                call -> call.page(
                        pipelines.all(),
                        Map.of(
                                "name",
                                        Comparator.comparing(PipelineSpec::name, String.CASE_INSENSITIVE_ORDER)
                                                .thenComparing(PipelineSpec::id),
                                "created",
                                        Comparator.comparing((PipelineSpec spec) -> Instant.parse(spec.created()))
                                                .thenComparing(PipelineSpec::id)),
                        "name",
                        spec -> view(spec, call)));
        api.add(
                "POST",
                "/pipelines",
                call -> Api.Reply.json(
                        201, save(call, () -> new PipelineSpecReader(host, null).read(call.body(), Ids.next()))));
        api.add("GET", "/pipelines/{id}", call -> view(pipelines.get(call.id()), call));
        api.add(
                "PUT",
                "/pipelines/{id}",
                call -> save(
                        call,
                        () -> new PipelineSpecReader(host, pipelines.get(call.id())).read(call.body(), call.id())));
        api.add(
                "POST",
                "/pipelines/{id}/start",
                call -> save(call, () -> pipelines.get(call.id()).withActive(true)));
        api.add(
                "POST",
                "/pipelines/{id}/stop",
                call -> save(call, () -> pipelines.get(call.id()).withActive(false)));
        api.add("DELETE", "/pipelines/{id}", call -> {
            pipelines.delete(call.id());
            return Api.Reply.NOTHING;
        });
        api.add("GET", "/pipelines/{id}/statistics", call -> pipelines.status(pipelines.get(call.id())));
        api.add("GET", "/pipelines/{id}/thumbnail", this::thumbnail);
        api.add("GET", "/ports", call -> Map.of("items", pipelines.ports().all()));
    }

    private Object save(ApiRequest call, Supplier<PipelineSpec> change) {
        // A reply that would be refused must not follow a change that was made.
        call.expiry();
        return view(pipelines.save(change), call);
    }

    private Object thumbnail(ApiRequest call) {
        Frame frame = pipelines
                .run(pipelines.get(call.id()).id())
                .flatMap(PipelineRoutes::preview)
                .orElse(null);
        if (frame == null) {
            return Api.Reply.NOTHING;
        }
        return new Api.Reply(200, "image/jpeg", ByteBuffer.wrap(Jpeg.of(frame)));
    }

    private Map<String, Object> view(PipelineSpec spec, ApiRequest call) {
        PipelineStatus status = pipelines.status(spec);
        Map<String, Object> view = new LinkedHashMap<>();
        view.put("id", spec.id());
        view.put("name", spec.name());
        view.put("created", spec.created());
        view.put("active", spec.active());
        view.put("public", spec.publicPlayback());
        view.put("input", view(spec.input(), null, call));
        put(view, "transcode", spec.transcode());
        Map<String, String> problems = pipelines.outputProblems(spec);
        view.put(
                "outputs",
                spec.outputs().stream()
                        .map(output -> view(output, problems.get(Objects.requireNonNull(output.id())), call))
                        .toList());
        view.put("state", status.state());
        put(view, "problem", status.problem());
        view.put("statistics", status.statistics());
        spec.outputs().stream()
                .map(PipelineSpec.Link::player)
                .filter(Objects::nonNull)
                .forEach(player -> view.put(
                        "playback",
                        links.manifests(call, "live", spec.id(), spec.publicPlayback(), !player.encrypt())));
        return view;
    }

    private static Map<String, Object> view(PipelineSpec.Link link, @Nullable String problem, ApiRequest call) {
        Map<String, Object> view = new LinkedHashMap<>(Map.of("type", link.type()));
        put(view, "id", link.id());
        put(view, "problem", problem);
        String url = link.shownUrl();
        if (url != null) {
            view.put("url", url);
            view.put("listen", link.listen());
            put(
                    view,
                    "connectUrl",
                    link.listen()
                            ? url.replaceFirst("(?<=://)(0\\.0\\.0\\.0|\\[::])", Matcher.quoteReplacement(call.host()))
                            : null);
        }
        if (link.srt() != null) {
            put(view, "passphrase", link.srt().passphrase() == null ? null : PipelineSpec.HIDDEN);
            put(view, "streamId", link.srt().streamId() == null ? null : PipelineSpec.HIDDEN);
            put(view, "latency", link.srt().latency());
        }
        if (link.player() != null) {
            view.put("lowLatency", link.player().lowLatency());
            view.put("encrypt", link.player().encrypt());
        }
        put(view, "source", link.source());
        put(view, "address", link.address());
        return view;
    }

    private static void put(Map<String, Object> view, String field, @Nullable Object value) {
        if (value != null) {
            view.put(field, value);
        }
    }
}
