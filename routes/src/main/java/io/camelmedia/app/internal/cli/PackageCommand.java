package io.camelmedia.app.internal.cli;

import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import io.camelmedia.ffmpeg.internal.operation.output.PackageOperation;
import io.camelmedia.ffmpeg.internal.operation.process.TranscodeOperation;
import io.camelmedia.internal.av.Natives;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.builder.RouteBuilder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code camel-media package}: the transcode and package steps for one input. */
@Command(
        name = "package",
        description =
                "Packages one input as HLS and DASH, straight into a folder or a store. The ladder is auto unless you choose.",
        abbreviateSynopsis = true,
        sortOptions = false,
        usageHelpAutoWidth = true,
        usageHelpWidth = 110)
final class PackageCommand implements Runnable {
    /** The command sets these itself. */
    private static final Set<String> FIXED = Set.of("sink", "flat", "progress");

    /** These are flags, but cannot take effect in a flat folder or without an origin, so the help leaves them out. */
    private static final Set<String> HIDDEN = Set.of("keepFolders", "lowLatency", "partDuration");

    private static final Set<String> FOR_FETCHING = Set.of("retryFor", "requestTimeout");

    private final Map<OptionSpec, String> options = new LinkedHashMap<>();

    @Spec
    @SuppressWarnings("NullAway.Init")
    CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "INPUT",
            description = "A video or audio file, or an HLS or DASH manifest: a path, or an http or https URL.")
    String input = "";

    @Parameters(
            index = "1",
            paramLabel = "OUTDIR",
            description =
                    "Where master.m3u8, manifest.mpd and the segments go: a folder, or a store such as s3://bucket/folder.")
    String output = "";

    /** Gives the command a flag for each option of the two steps, and for each encoder option in the arguments. */
    static void addOptions(CommandLine app, String[] arguments) {
        if (!List.of(arguments).contains("package")
                || Arrays.stream(arguments).noneMatch(argument -> argument.startsWith("-"))) {
            return;
        }
        CommandLine command = Objects.requireNonNull(app.getSubcommands().get("package"));
        // The options for fetching reach the download as well as the sink, so they get the catalog's general
        // description.
        OptionSet packaging = new OptionSet(PackageOperation.TYPE.options().options().stream()
                        .filter(option -> !FOR_FETCHING.contains(option.name())
                                && !option.name().equals("name"))
                        .toList())
                .shared("name", "The name of the stream in logs and metadata. By default it is the input's base name.")
                .with(FOR_FETCHING.toArray(String[]::new));
        for (OptionCatalog.Entry entry :
                OptionCatalog.read(TranscodeOperation.TYPE.options(), packaging, OptionSet.LIMITS)) {
            if (FIXED.contains(entry.name())) {
                continue;
            }
            String flag = "--" + entry.name();
            Stream<String> used = Arrays.stream(arguments)
                    .map(argument -> argument.split("=", 2)[0])
                    .filter(name -> name.startsWith(flag + "."));
            for (String name : entry.map()
                    ? Stream.concat(Stream.of(flag + ".NAME"), used).distinct().toList()
                    : List.of(flag)) {
                OptionSpec option = OptionSpec.builder(name)
                        .type(entry.flag() ? boolean.class : String.class)
                        .paramLabel("VALUE")
                        .hidden(HIDDEN.contains(entry.name()))
                        .description(entry.description().replace("%", "%%"))
                        .build();
                command.getCommandSpec().addOption(option);
                command.<PackageCommand>getCommand().options.put(option, entry.name());
            }
        }
    }

    @Override
    public void run() {
        OutputArgument target = OutputArgument.parse(output);
        Map<String, Object> source = new HashMap<>();
        Map<String, Object> transcode = new HashMap<>();
        Map<String, Object> packaging = new HashMap<>(Map.of("flat", true, "progress", ProgressDisplay.ENDPOINT));
        options.forEach((option, key) -> {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
                String name = option.longestName().substring(2);
                Stream.of(Map.entry(TranscodeOperation.TYPE, transcode), Map.entry(PackageOperation.TYPE, packaging))
                        .filter(step -> step.getKey().takes(key))
                        .forEach(step -> step.getValue().put(name, option.getValue()));
                if (OptionSet.LIMITS.find(key).isPresent() || FOR_FETCHING.contains(key)) {
                    source.put(name, option.getValue());
                }
            }
        });
        if (!transcode.containsKey("size") && !"copy".equalsIgnoreCase(String.valueOf(transcode.get("videoCodec")))) {
            transcode.putIfAbsent("ladder", "auto");
        }
        try (ProgressDisplay progress = new ProgressDisplay();
                CamelRunner engine = new CamelRunner()) {
            packaging.put("sink", target.bind(engine));
            engine.main().configure().addRoutesBuilder(progress.route());
            engine.main().configure().addRoutesBuilder(new RouteBuilder() {
                @Override
                public void configure() {
                    InputArgument.route(this, input, source)
                            .to(getContext().getEndpoint("ffmpeg:transcode", transcode))
                            .to(getContext().getEndpoint("ffmpeg:package", packaging));
                }
            });
            engine.start();
            print((PackageResult) engine.call(InputArgument.ENDPOINT, null), target);
        }
    }

    /** Loads on another core what the job will need, while the arguments are read and Camel starts. A failure comes again where it can be reported. */
    static void preload() {
        Thread loader = new Thread(Natives::load, "camel-media-preload");
        loader.setUncaughtExceptionHandler((thread, failure) -> {});
        loader.setDaemon(true);
        loader.start();
    }

    static void print(PackageResult result, OutputArgument output) {
        System.out.printf(
                Locale.ROOT,
                "Packaged %s: %.1fs, %d files, %.1f MB%n",
                result.name(),
                result.durationSeconds(),
                result.files(),
                result.bytes() / 1e6);
        for (Rendition rendition : result.renditions()) {
            String size = rendition.width() == null ? "" : rendition.width() + "x" + rendition.height();
            System.out.printf(
                    Locale.ROOT,
                    "  %-16s %-10s %-20s %6d kbit/s%s%n",
                    rendition.id(),
                    size,
                    rendition.codecs(),
                    rendition.averageBitRate() / 1000,
                    rendition.copied() ? "  passed through" : "");
        }
        Stream.of(result.hls(), result.dash())
                .filter(Objects::nonNull)
                .forEach(manifest -> System.out.println(output.locate(manifest)));
    }
}
