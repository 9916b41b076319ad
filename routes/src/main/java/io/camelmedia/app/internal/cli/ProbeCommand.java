package io.camelmedia.app.internal.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Track;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code camel-media probe}. */
@Command(name = "probe", description = "Describes an input and its tracks.")
final class ProbeCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "INPUT",
            description = "A video or audio file, or an HLS or DASH manifest: a path, or an http or https URL.")
    String input = "";

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Option(names = "--retryFor", description = "How long a server that fails is tried again. By default it is 3s.")
    String retryFor = "3s";

    @Override
    public Integer call() throws IOException {
        MediaInfo info;
        try (CamelRunner engine = new CamelRunner()) {
            engine.main()
                    .configure()
                    .addLambdaRouteBuilder(routes -> InputArgument.route(routes, input, Map.of("retryFor", retryFor))
                            .to("ffmpeg:probe"));
            engine.start();
            info = ((MediaStream) engine.call(InputArgument.ENDPOINT, null)).info();
        }
        if (json) {
            System.out.println(new ObjectMapper()
                    .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL)
                    .writerWithDefaultPrettyPrinter()
                    .writeValueAsString(info));
            return 0;
        }
        System.out.println(info.name() + ": " + info.format() + ", "
                + (info.durationSeconds() == null ? "duration not stated" : info.durationSeconds() + "s"));
        info.tracks()
                .forEach(track -> System.out.printf(
                        "  %-5s %-9s %s%n", track.id(), track.type().name().toLowerCase(Locale.ROOT), describe(track)));
        return 0;
    }

    private static String describe(Track track) {
        List<String> facts =
                new ArrayList<>(List.of(track.codec() + (track.profile() == null ? "" : " (" + track.profile() + ")")));
        if (track.video() != null) {
            facts.addAll(describe(track.video()));
        }
        if (track.audio() != null) {
            facts.addAll(List.of(track.audio().layout(), track.audio().sampleRate() + " Hz"));
        }
        if (track.bitRate() != null && track.bitRate() >= 1000) {
            facts.add(track.bitRate() / 1000 + " kbit/s");
        }
        Stream.of(track.language(), track.title()).filter(Objects::nonNull).forEach(facts::add);
        return String.join(", ", facts);
    }

    private static List<String> describe(Track.Video video) {
        String stored = video.width() + "x" + video.height();
        String shown = video.displayWidth() + "x" + video.displayHeight();
        return Stream.of(
                        stored.equals(shown) ? stored : stored + " shown as " + shown,
                        BigDecimal.valueOf(video.frameRate())
                                        .stripTrailingZeros()
                                        .toPlainString() + " fps",
                        video.pixelFormat(),
                        video.rotation() == 0 ? "" : "rotated " + video.rotation(),
                        video.mirrored() ? "mirrored" : "",
                        video.interlaced() ? "interlaced" : "",
                        video.hdr() ? "HDR" : "")
                .filter(fact -> !fact.isEmpty())
                .toList();
    }
}
