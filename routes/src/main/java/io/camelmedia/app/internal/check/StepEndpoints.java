package io.camelmedia.app.internal.check;

import io.camelmedia.app.internal.endpoints.FolderSinks;
import io.camelmedia.app.internal.endpoints.UnsharedEndpoints;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/** The endpoints that the URL or the path in a step stands for. */
record StepEndpoints(CamelContext camel, Path folder) {
    private static final String SRT = "srt://";

    static boolean remote(String url) {
        return url.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*");
    }

    private Endpoint srt(String url, boolean listen) {
        String[] parts = url.substring(SRT.length()).split("\\?", 2);
        Map<String, Object> options = new HashMap<>(Map.of("mode", listen ? "listener" : "caller"));
        for (String option : parts.length == 1 ? List.<String>of() : List.of(parts[1].split("&"))) {
            options.put(option.split("=", 2)[0], "RAW(" + option.replaceFirst("^[^=]*=?", "") + ")");
        }
        return make("srt:" + parts[0] + "?name=" + Ids.next(), options);
    }

    Endpoint make(String uri, Map<String, Object> options) {
        return UnsharedEndpoints.endpoint(camel, uri, options);
    }

    private FfmpegEndpoint own(String operation, String url) {
        FfmpegEndpoint endpoint = (FfmpegEndpoint) make("ffmpeg:" + operation, Map.of());
        endpoint.getCommon()
                .setUrl(
                        remote(url) || url.equals("test")
                                ? url
                                : folder.resolve(url).toString());
        return endpoint;
    }

    /** Returns an endpoint that a route can begin with. */
    Endpoint source(String url, boolean listen) {
        if (url.startsWith(SRT)) {
            return srt(url, listen);
        }
        FfmpegEndpoint source = own("source?name=" + Ids.next(), url);
        source.getLiveOptions().setListen(listen && remote(url));
        source.getVideo().setSize(url.equals("test") ? "320x180" : null);
        return source;
    }

    /** Returns an endless live source: a file over and over, or without one the test pattern at this size. */
    Endpoint endless(@Nullable String file, String size) {
        FfmpegEndpoint source = own("source?name=" + Ids.next(), Objects.requireNonNullElse(file, "test"));
        source.getLiveOptions().setLoop(file != null);
        source.getVideo().setSize(size);
        return source;
    }

    /** Returns a terminal. A path that ends in {@code master.m3u8} or {@code manifest.mpd} is packaged into its folder. */
    Endpoint target(String url, boolean listen) {
        if (url.startsWith(SRT)) {
            return srt(url, listen);
        }
        if (remote(url) || !url.matches("(?s)(.*/)?(master\\.m3u8|manifest\\.mpd)")) {
            return own("write", url);
        }
        String sink = "folder-" + Ids.next();
        FolderSinks.bind(camel, sink, Objects.requireNonNull(folder.resolve(url).getParent()));
        return camel.getEndpoint("ffmpeg:package?flat=true&segmentDuration=1s&sink=" + sink);
    }
}
