package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.ffmpeg.CommonOptions;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.catalog.TimeRange;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The stream and the range that an operation on recordings is about. Each may come from an expression; a fixed one is checked at once. */
final class RecordingQuery {
    final Path directory;
    final Template name;
    private final Template start;
    private final Template end;
    private final ZoneId zone;

    RecordingQuery(FfmpegEndpoint endpoint) {
        CommonOptions common = endpoint.getCommon();
        directory = LocalFolders.of(
                "directory", endpoint.required(endpoint.getLiveOptions().getDirectory(), "directory", "recordings"));
        zone = endpoint.getRecording().toZone();
        name = template(endpoint, endpoint.own("name", common.getName(), "${header." + FfmpegConstants.NAME + "}"));
        start = template(endpoint, endpoint.own("start", common.getStart(), ""));
        end = template(endpoint, endpoint.own("end", common.getEnd(), ""));
        TimeRange.parse(
                start.dynamic() ? null : start.literalPrefix(), end.dynamic() ? null : end.literalPrefix(), zone);
    }

    static Template template(FfmpegEndpoint endpoint, @Nullable String text) {
        return new Template(endpoint.getCamelContext(), Objects.toString(text, ""));
    }

    String name(Exchange exchange) {
        return name.evaluate(exchange);
    }

    TimeRange range(Exchange exchange) {
        return TimeRange.parse(start.evaluate(exchange), end.evaluate(exchange), zone);
    }
}
