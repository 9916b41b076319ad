package io.camelmedia.app.internal.control;

import io.camelmedia.api.Progress;
import io.camelmedia.app.internal.endpoints.FolderSinks;
import io.camelmedia.app.internal.restream.Pipelines;
import io.camelmedia.app.internal.web.RequestFilter;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.vertx.core.http.HttpServerRequest;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.platform.http.vertx.HttpMessage;

/** The routes that a server always has: for its jobs, recordings and playbacks, and for serving what they make. */
final class MediaRoutes extends RouteBuilder {
    /** Where a request for media goes once its link has been checked. */
    static final String MEDIA_PATH = "/shelf/";

    private static final String OUTPUTS = "media-outputs";

    private final Settings settings;
    private final RequestFilter guard;
    private final Pipelines pipelines;
    private final FileJobs jobs;
    private final Playbacks playbacks;

    MediaRoutes(Settings settings, RequestFilter guard, Pipelines pipelines, FileJobs jobs, Playbacks playbacks) {
        this.settings = settings;
        this.guard = guard;
        this.pipelines = pipelines;
        this.jobs = jobs;
        this.playbacks = playbacks;
    }

    @Override
    public void configure() throws Exception {
        FolderSinks.bind(getContext(), OUTPUTS, settings.outputs());
        FolderSinks.bind(getContext(), Pipelines.KEYS, settings.keys()).setChmod("600");
        FfmpegEndpoint packaging =
                own("package?poster=auto&sink=" + OUTPUTS + "&progress=direct:media-job-progress", Map.of());
        packaging.getPackaging().setCheckpoint(settings.checkpoints().toString());
        // A job says how it has ended itself.
        from(FileJobs.ROUTE)
                .errorHandler(noErrorHandler())
                .to("ffmpeg:transcode?ladder=${variable.ladder}")
                .to(packaging);
        from("direct:media-job-progress")
                .process(exchange -> jobs.report(exchange.getMessage().getMandatoryBody(Progress.class)));
        from(Pipelines.RECORD)
                .process(exchange -> pipelines
                        .nameOf(String.valueOf(exchange.getMessage().getHeader(FfmpegConstants.NAME)))
                        .ifPresent(name -> exchange.getMessage().setHeader(FfmpegConstants.NAME, name)))
                .to(in(settings.recordings(), own("record", settings.retention())));
        from(Playbacks.ROUTE)
                .errorHandler(noErrorHandler())
                .to(in(
                        settings.recordings(),
                        own(
                                "playback?name=${variable.name}&start=${variable.start}&end=${variable.end}&speed=${variable.speed}&idleTimeout=1h",
                                Map.of())))
                .process(playbacks::opened)
                .to("ffmpeg:package?sink=ffmpeg:origin&formats=hls&segmentDuration=1s&window=10s");
        serveUnder("live", own("serve", Map.of()));
        // The options only tell the endpoints apart.
        serveUnder("jobs", in(settings.outputs(), own("serve?directory=jobs", Map.of())));
        serveUnder("recordings", in(settings.recordings(), own("serve?directory=recordings", Map.of())));
    }

    private FfmpegEndpoint own(String uri, Map<String, Object> options) {
        return (FfmpegEndpoint) getContext().getEndpoint("ffmpeg:" + uri, new HashMap<>(options));
    }

    private static FfmpegEndpoint in(Path folder, FfmpegEndpoint endpoint) {
        endpoint.getLiveOptions().setDirectory(folder.toString());
        return endpoint;
    }

    private void serveUnder(String kind, Endpoint serve) {
        from("platform-http:" + MEDIA_PATH + kind + "?matchOnUriPrefix=true")
                .process(this::restate)
                .to(serve);
    }

    /** Camel makes headers of a query's parameters too, so those that say what to serve are taken from the request again. */
    private void restate(Exchange exchange) {
        HttpServerRequest request =
                Objects.requireNonNull(exchange.getMessage(HttpMessage.class)).getRequest();
        Message message = exchange.getMessage();
        message.getHeaders().clear();
        if (!guard.admitted(request)) {
            message.setHeader(Exchange.HTTP_RESPONSE_CODE, 404);
            exchange.setRouteStop(true);
            return;
        }
        message.setHeader(Exchange.HTTP_METHOD, request.method().name());
        message.setHeader(Exchange.HTTP_PATH, request.path());
        message.setHeader(Exchange.HTTP_QUERY, request.query());
        Stream.of("Range", "X-Camel-Media-Waited").forEach(name -> message.setHeader(name, request.getHeader(name)));
    }
}
