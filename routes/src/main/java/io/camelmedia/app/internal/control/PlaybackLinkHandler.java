package io.camelmedia.app.internal.control;

import io.camelmedia.app.internal.web.PlaybackLinks;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.app.internal.web.RequestFilter;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.origin.OriginRequest;
import io.camelmedia.internal.output.sink.OutputFile;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks the pass in a link to media, and sends the request on to where that is served.
 *
 * @param open says of a kind and an id whether anybody may play it, or nothing if it is unknown
 */
record PlaybackLinkHandler(
        RequestFilter guard, PlaybackLinks links, Path keys, BiFunction<String, String, Optional<Boolean>> open) {
    /** Each repetition of a group takes room on the stack, so the folders are counted. */
    private static final Pattern LINK = Pattern.compile(
            "/play/([\\w-]+)/(live|jobs|keys|recordings)/([\\w-]+)/((?:[\\w-]{1,255}/){0,8}[\\w-]{1,200}\\.\\w{1,8})");

    void admit(RoutingContext context) {
        context.response().putHeader("Access-Control-Allow-Origin", "*");
        Matcher link = LINK.matcher(context.normalizedPath());
        String query = Objects.toString(context.request().query(), "");
        // What follows a # would be checked here, and then lost on the way.
        if (!link.matches() || query.contains("#")) {
            Problem.missing("stream or file").send(context);
            return;
        }
        String kind = link.group(2);
        String id = link.group(3);
        String file = link.group(4);
        Optional<String> recording = RecordingApi.nameOf(id).filter(name -> kind.equals("recordings"));
        Optional<Boolean> known = kind.equals("recordings") ? recording.map(name -> false) : open.apply(kind, id);
        if (!(link.group(1).equals(PlaybackLinks.PUBLIC) && known.orElse(false)) && !links.valid(link.group(1), id)) {
            new Problem(403, null, "The link is not signed, or has expired; ask the API for another").send(context);
        } else if (known.isEmpty()) {
            Problem.missing("stream").send(context);
        } else if (kind.equals("keys")) {
            context.response()
                    .putHeader("Cache-Control", OutputFile.SECRET)
                    .sendFile(keys.resolve(id).resolve(file).toString())
                    .onFailure(absent -> Problem.missing("key").send(context));
        } else {
            (recording.isPresent() ? rangePath(recording.get(), file, query) : Optional.of(id + "/" + file))
                    .ifPresentOrElse(
                            path -> guard.forward(
                                    context,
                                    MediaRoutes.MEDIA_PATH + kind + "/" + path + (query.isEmpty() ? "" : "?" + query)),
                            () -> Problem.missing("file; add master.m3u8, clip.mp4, clip.flv or clip.ts to the link")
                                    .send(context));
        }
    }

    /**
     * Returns the path at which {@code ffmpeg:serve} has a file of this recording and of no other. Names have slashes, so
     * {@code a/segment.ts} is a segment of {@code a} if the query has {@code zero}, and otherwise a clip of {@code a/segment}.
     */
    private static Optional<String> rangePath(String name, String file, String query) {
        boolean segment =
                new OriginRequest("GET", file, query, null).parameter("zero").isPresent();
        String ending = switch (file) {
            case "master.m3u8", "index.m3u8", "clip.m3u8" -> "/master.m3u8";
            case "clip.mp4" -> ".mp4";
            case "clip.flv" -> ".flv";
            case "clip.ts" -> segment ? null : ".ts";
            case "segment.ts" -> segment ? "/segment.ts" : null;
            default -> null;
        };
        return Optional.ofNullable(ending).map(known -> Names.encode(name) + known);
    }
}
