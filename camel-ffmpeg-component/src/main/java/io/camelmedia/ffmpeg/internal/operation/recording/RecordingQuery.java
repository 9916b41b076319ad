package io.camelmedia.ffmpeg.internal.operation.recording;

import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.catalog.TimeRange;
import java.nio.file.Path;
import java.time.ZoneId;
import org.apache.camel.Exchange;

/** The stream and the range that an operation on recordings is about. Each may come from an expression; a fixed one is checked at once. */
final class RecordingQuery {
    /** The options of those that read a recording. */
    static final OptionSet OPTIONS = OptionSet.of()
            .own(
                    "name",
                    "The name of the recorded stream. It may be a Simple expression. By default it is the header CamelMediaName.")
            .shared("zone", "The time zone, such as Europe/Paris, of a start or an end that has no offset.");

    final Path directory;
    final Template name;
    private final Template start;
    private final Template end;
    private final ZoneId zone;

    /** Takes the end of the range, for which not every operation has an option. */
    RecordingQuery(OperationContext context, Template end) {
        Options options = context.options();
        directory = LocalFolders.of("directory", options.required("directory", "recordings"));
        zone = RecordingOptions.zone(options);
        name = context.template("name", "${header." + StreamBody.NAME + "}");
        start = context.template("start");
        this.end = end;
        TimeRange.parse(
                start.dynamic() ? null : start.literalPrefix(), end.dynamic() ? null : end.literalPrefix(), zone);
    }

    String name(Exchange exchange) {
        return name.evaluate(exchange);
    }

    TimeRange range(Exchange exchange) {
        return TimeRange.parse(start.evaluate(exchange), end.evaluate(exchange), zone);
    }
}
