package io.camelmedia.app.internal.cli;

import io.camelmedia.app.internal.check.StressRun;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code camel-media stress}. */
@Command(
        name = "stress",
        description = "Pushes or pulls many live streams at once, and exits with 1 unless all were held.")
final class StressCommand implements Callable<Integer> {
    private static final int REPORT_SECONDS = 5;

    @Parameters(index = "0", paramLabel = "push|pull", description = "Whether to send or to receive.")
    String direction = "";

    @Parameters(
            index = "1",
            paramLabel = "URL",
            description = "An srt, rtmp, rtsp, udp or http URL. Each stream has its number, from 1, in place of %%d.")
    String url = "";

    @Option(names = "--count", description = "How many streams. By default it is 10.")
    int count = 10;

    @Option(names = "--duration", description = "For how long. By default it is 30s.")
    String duration = "30s";

    @Option(names = "--file", description = "What to push, over and over. By default it is a 720p test pattern.")
    @Nullable
    Path file;

    @Option(names = "--bitrate", description = "The bit rate of the test pattern. By default it is 2M.")
    String bitRate = "2M";

    @Override
    @SuppressWarnings("OrphanedFormatString") // the user is to write it
    public Integer call() throws Exception {
        boolean pushing;
        long seconds;
        long bits;
        try {
            pushing = Values.oneOf("direction", direction, List.of("push", "pull"))
                    .equals("push");
            long micros = Values.duration("--duration", duration, Time.SECOND, Time.NEVER);
            if (micros % Time.SECOND != 0) {
                throw Values.invalid("--duration", duration, "write whole seconds");
            }
            seconds = micros / Time.SECOND;
            bits = Values.bitRate("--bitrate", bitRate);
            Values.inRange("--count", count, 1, 10_000);
        } catch (IllegalArgumentException e) {
            throw new UsageException(e);
        }
        if (!url.matches("(srt|rtmps?|rtsps?|udp|https?)://.+") || (pushing && count > 1 && !url.contains("%d"))) {
            throw new UsageException(
                    "Give a URL such as rtmp://host/live/s%d; to push more than one stream it needs the %d, which for SRT goes in streamid");
        }
        try (CamelRunner engine = new CamelRunner()) {
            Path pattern = engine.temporaryFolder().resolve("pattern.mp4");
            CamelContext camel = engine.start();
            if (pushing && file == null) {
                RouteBuilder.addRoutes(
                        camel,
                        routes -> routes.from(InputArgument.ENDPOINT)
                                .to(
                                        "ffmpeg:source?url=test&duration=4s&videoBitrate=" + bits,
                                        "ffmpeg:write?url=RAW(" + pattern + ")"));
                engine.call(InputArgument.ENDPOINT, null);
            }
            StressRun stress = new StressRun(camel);
            stress.start(
                    url,
                    count,
                    pushing ? Objects.requireNonNullElse(file, pattern).toAbsolutePath() : null);
            AtomicInteger elapsed = new AtomicInteger();
            StressRun.Statistics figures = stress.watch(seconds, pushing, now -> {
                if (elapsed.incrementAndGet() % REPORT_SECONDS == 0) {
                    System.err.println(elapsed + "s: " + text(now));
                }
            });
            System.out.println(
                    text(figures) + (figures.firstError() == null ? "" : "; the first is of " + figures.firstError()));
            return figures.held() == count ? 0 : CamelMedia.FAILED;
        }
    }

    private static String text(StressRun.Statistics figures) {
        return String.format(
                Locale.ROOT,
                "%d of %d streams held, %.2f Mbit/s, %d drops, %d errors",
                figures.held(),
                figures.streams(),
                figures.bitRate() / 1e6,
                figures.drops(),
                figures.errors());
    }
}
