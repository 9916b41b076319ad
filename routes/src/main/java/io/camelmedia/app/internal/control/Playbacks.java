package io.camelmedia.app.internal.control;

import io.camelmedia.api.Playback;
import io.camelmedia.app.internal.web.Api;
import io.camelmedia.app.internal.web.ApiRequest;
import io.camelmedia.app.internal.web.Fields;
import io.camelmedia.app.internal.web.PlaybackLinks;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.ffmpeg.FfmpegConstants;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;

/** Viewers' own playbacks of recordings, each as live HLS. One that nobody watches or steers for a while is closed. */
final class Playbacks {
    static final String ROUTE = "direct:media-playback";
    static final String OPENED = "opened";

    private static final int MOST = 32;
    private static final long IDLE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final CamelContext context;
    private final PlaybackLinks links;
    private final Semaphore room = new Semaphore(MOST);
    private final Map<String, Playback> open = new ConcurrentHashMap<>();
    private final Map<String, Long> used = new ConcurrentHashMap<>();

    private record View(
            String id,
            String name,
            String position,
            double speed,
            boolean paused,
            boolean closed,
            Map<String, String> playback) {}

    Playbacks(CamelContext context, PlaybackLinks links) {
        this.context = context;
        this.links = links;
    }

    void addTo(Api api) {
        api.add("POST", "/playbacks", this::open);
        api.add("GET", "/playbacks/{id}", call -> view(get(call), call));
        api.add("POST", "/playbacks/{id}/pause", call -> steer(call, Playback::pause));
        api.add("POST", "/playbacks/{id}/resume", call -> steer(call, Playback::resume));
        api.add(
                "POST",
                "/playbacks/{id}/speed",
                call -> steer(call, playback -> playback.speed(only(call, "speed", Fields::number))));
        api.add(
                "POST",
                "/playbacks/{id}/seek",
                call -> steer(call, playback -> playback.seek(only(call, "time", Fields::time))));
        api.add("DELETE", "/playbacks/{id}", call -> {
            get(call).close();
            open.remove(call.id());
            used.remove(call.id());
            return Api.Reply.NOTHING;
        });
    }

    private static <T> T only(ApiRequest call, String field, BiFunction<Fields, String, Optional<T>> reader) {
        Fields body = call.body();
        T value = body.required(field, name -> reader.apply(body, name));
        body.finish();
        return value;
    }

    private Object open(ApiRequest call) throws Exception {
        Fields body = call.body();
        CompletableFuture<Playback> opened = new CompletableFuture<>();
        Map<String, Object> variables = Map.of(
                "name",
                body.required("name", body::text),
                "start",
                body.required("start", body::time).toString(),
                "end",
                body.time("end").map(Instant::toString).orElse(""),
                "speed",
                body.number("speed").orElse(1.0),
                OPENED,
                opened);
        body.finish();
        call.expiry();
        if (!room.tryAcquire()) {
            throw new Problem(409, null, "There are already " + MOST + " playbacks; close one");
        }
        context.getExecutorServiceManager()
                .newThread("Media-playback", () -> play(variables, opened))
                .start();
        Playback playback = opened.get(1, TimeUnit.MINUTES);
        return Api.Reply.json(201, view(playback, call));
    }

    private void play(Map<String, Object> variables, CompletableFuture<Playback> opened) {
        ProducerTemplate template = context.createProducerTemplate();
        try {
            Exception failure = template.send(ROUTE, exchange -> variables.forEach(exchange::setVariable))
                    .getException();
            opened.completeExceptionally(
                    Objects.requireNonNullElseGet(failure, () -> new IllegalStateException("it never opened")));
        } finally {
            template.stop();
            room.release();
        }
    }

    /** The step between opening a playback and packaging it under its id. */
    @SuppressWarnings("unchecked")
    void opened(Exchange exchange) {
        Playback playback =
                Objects.requireNonNull(exchange.getMessage().getHeader(FfmpegConstants.PLAYBACK, Playback.class));
        String id = playback.status().id();
        used.put(id, System.nanoTime());
        open.put(id, playback);
        exchange.getMessage().setHeader(FfmpegConstants.NAME, id);
        Objects.requireNonNull(exchange.getVariable(OPENED, CompletableFuture.class))
                .complete(playback);
    }

    /** Notes that a playback is in use, and returns whether there is one. */
    boolean touch(String id) {
        return used.computeIfPresent(id, (same, before) -> System.nanoTime()) != null;
    }

    private Playback get(ApiRequest call) {
        touch(call.id());
        return Optional.ofNullable(open.get(call.id()))
                .orElseThrow(() -> Problem.missing("playback; it may have been idle for a minute"));
    }

    private Object steer(ApiRequest call, Consumer<Playback> command) {
        Playback playback = get(call);
        if (playback.status().closed()) {
            throw new Problem(409, null, "The playback has ended; open another");
        }
        command.accept(playback);
        return view(playback, call);
    }

    private View view(Playback playback, ApiRequest call) {
        Playback.Status now = playback.status();
        return new View(
                now.id(),
                now.name(),
                now.position(),
                now.speed(),
                now.paused(),
                now.closed(),
                links.manifests(call, "live", now.id(), false, false));
    }

    void tick() {
        used.forEach((id, last) -> {
            if (System.nanoTime() - last > IDLE_NANOS) {
                used.remove(id);
                Optional.ofNullable(open.remove(id)).ifPresent(Playback::close);
            }
        });
    }
}
