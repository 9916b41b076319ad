package io.camelmedia.app.internal.check;

import io.camelmedia.api.WriteResult;
import io.camelmedia.app.internal.text.ErrorMessages;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.srt.api.SrtStatistics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.model.RouteDefinition;
import org.jspecify.annotations.Nullable;

/** Many streams at once, to or from a server, each on a route of its own. Nothing is encoded or decoded while they run. */
public final class StressRun {
    private final CamelContext camel;
    private final List<StreamLoad> loads = new ArrayList<>();

    /**
     * How the streams have done.
     *
     * @param held those that flowed to the end with no break and no loss
     * @param bitRate of all together
     * @param drops GOPs that were not sent, and packets that SRT gave up
     * @param errors failures and lost connections
     * @param firstError what the first of those was
     */
    public record Statistics(
            int streams,
            long held,
            long bitRate,
            long drops,
            long errors,
            @Nullable String firstError) {}

    private static final class StreamLoad {
        final String route = Ids.next();
        final AtomicLong sentBytes = new AtomicLong();

        volatile @Nullable String error;
        long bits;
        int flowingSeconds;
        long drops;
        long breaks;
        boolean flowing;
    }

    public StressRun(CamelContext camel) {
        this.camel = camel;
    }

    /** Starts pushing a file over and over, or without one pulling. Each stream has its number, from 1, in place of {@code %d}. */
    public void start(String url, int count, @Nullable Path file) throws Exception {
        StepEndpoints places = new StepEndpoints(camel, Path.of(""));
        RouteBuilder.addRoutes(camel, routes -> {
            for (int number = 1; number <= count; number++) {
                String own = url.replace("%d", Integer.toString(number));
                StreamLoad load = new StreamLoad();
                loads.add(load);
                RouteDefinition route = routes.from(
                                file == null
                                        ? waiting(places.source(own, false))
                                        : places.endless(file.toString(), "320x180"))
                        .routeId(load.route);
                route.onException(Exception.class)
                        .handled(true)
                        .process(exchange -> load.error = ErrorMessages.of(Objects.requireNonNull(
                                exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class))));
                route.to(file == null ? camel.getEndpoint("ffmpeg:channel:" + load.route) : places.target(own, false))
                        .process(exchange -> load.sentBytes.addAndGet(exchange.getMessage()
                                .getMandatoryBody(WriteResult.class)
                                .bytes()));
            }
        });
    }

    private static Endpoint waiting(Endpoint source) {
        if (source instanceof FfmpegEndpoint own) {
            own.getLiveOptions().setLive(true);
        }
        return source;
    }

    /** Samples every stream each second for so long, and then stops them. */
    public Statistics watch(long seconds, boolean pushing, Consumer<Statistics> progress) throws InterruptedException {
        for (long second = 1; second <= seconds; second++) {
            Thread.sleep(1000);
            loads.forEach(this::sample);
            progress.accept(figures(0));
        }

        Statistics running = figures(0);
        Map<StreamLoad, Optional<String>> errors =
                loads.stream().collect(Collectors.toMap(load -> load, load -> Optional.ofNullable(load.error)));
        camel.stop();
        if (!pushing) {
            return running;
        }
        // The stop itself is no error.
        errors.forEach((load, error) -> load.error = error.orElse(
                load.sentBytes.get() == 0
                        ? "the server took nothing"
                        : load.drops > 0 ? "the server was lost, or too slow" : null));
        return figures(seconds);
    }

    private void sample(StreamLoad load) {
        SourceHealthSnapshot health = SourceHealthSnapshot.of(camel, load.route);
        Map<String, Object> details = health.result().getDetails();
        boolean flowing = "RECEIVING".equals(details.get("state"))
                && health.outputProblem().isEmpty();
        load.breaks = Math.max(load.breaks + (load.flowing && !flowing ? 1 : 0), health.figure("reconnects"));
        load.flowing = flowing;
        load.bits += health.figure("bitRate");
        load.flowingSeconds += health.figure("bitRate") > 0 ? 1 : 0;
        long givenUp = details.get("connections") instanceof Map<?, ?> links
                ? links.values().stream()
                        .mapToLong(link -> ((SrtStatistics) link).droppedPackets())
                        .sum()
                : 0;
        load.drops = Math.max(load.drops, health.figure("droppedGops") + givenUp);
        health.result().getMessage().or(health::outputProblem).ifPresent(problem -> load.error = problem);
    }

    /** With the seconds of a push that is over, it goes by the bytes that the server took. */
    private Statistics figures(long pushedSeconds) {
        return new Statistics(
                loads.size(),
                loads.stream()
                        .filter(load -> load.flowing
                                && load.breaks + load.drops == 0
                                && (pushedSeconds == 0 || load.sentBytes.get() > 0))
                        .count(),
                loads.stream()
                        .mapToLong(load -> pushedSeconds > 0
                                ? 8 * load.sentBytes.get() / pushedSeconds
                                : load.bits / Math.max(1, load.flowingSeconds))
                        .sum(),
                loads.stream().mapToLong(load -> load.drops).sum(),
                loads.stream()
                        .mapToLong(load -> Math.max(load.breaks, load.error == null ? 0 : 1))
                        .sum(),
                loads.stream()
                        .filter(load -> load.error != null)
                        .map(load -> "stream " + (loads.indexOf(load) + 1) + ": " + load.error)
                        .findFirst()
                        .orElse(null));
    }
}
