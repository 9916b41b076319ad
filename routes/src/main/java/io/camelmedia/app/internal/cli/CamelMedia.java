package io.camelmedia.app.internal.cli;

import io.camelmedia.internal.base.files.LocalFolders;
import io.camelmedia.internal.base.text.Spelling;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The entry point. It exits with 0 when done, 1 when the job failed and 2 on wrong usage. */
@Command(
        name = "camel-media",
        description = "Turns video and audio into adaptive streams, with Apache Camel routes.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = CamelMedia.Version.class)
public final class CamelMedia {
    static final int FAILED = 1;
    static final int USAGE = 2;
    private static final List<Class<?>> COMMANDS = List.of(
            CheckCommand.class,
            DemoCommand.class,
            NdiCommand.class,
            PackageCommand.class,
            ProbeCommand.class,
            RunCommand.class,
            ServeCommand.class,
            StressCommand.class,
            WarmUpCommand.class);

    @Option(
            names = "--verbose",
            scope = ScopeType.INHERIT,
            description = "Show Camel's and FFmpeg's logs, and stack traces.")
    boolean verbose;

    private CamelMedia() {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Camel Media " + CamelMedia.class.getPackage().getImplementationVersion()};
        }
    }

    public static void main(String[] arguments) {
        System.getProperties().putIfAbsent("java.util.logging.manager", ShutdownSafeLogManager.class.getName());
        System.exit(execute(arguments));
    }

    static int execute(String... arguments) {
        // Only a short job of package is over soon enough for the parser's own start to count.
        boolean packaging = arguments.length > 0 && arguments[0].equals("package");
        if (packaging) {
            PackageCommand.preload();
            if (arguments.length == 3 && !arguments[1].startsWith("-") && !arguments[2].startsWith("-")) {
                return packageWithNoFlags(arguments[1], arguments[2]);
            }
        }
        CamelMedia app = new CamelMedia();
        CommandLine commandLine = new CommandLine(app);
        (packaging ? List.of(PackageCommand.class) : COMMANDS).forEach(commandLine::addSubcommand);
        commandLine.registerConverter(Path.class, CamelMedia::localPath);
        // A file's name may begin with @.
        commandLine.setExpandAtFiles(false);
        commandLine.setExecutionStrategy(parsed -> {
            Console.install(app.verbose);
            return new CommandLine.RunLast().execute(parsed);
        });
        commandLine.setParameterExceptionHandler((wrong, given) -> {
            CommandLine command = wrong.getCommandLine();
            if (given.length == 0) {
                command.usage(command.getErr());
            } else {
                command.getErr()
                        .println(wrong.getMessage() + suggestion(wrong) + "see "
                                + command.getCommandSpec().qualifiedName() + " --help");
            }
            return USAGE;
        });
        commandLine.setExecutionExceptionHandler((failure, command, parsed) -> report(failure));
        PackageCommand.addOptions(commandLine, arguments);
        return commandLine.execute(arguments);
    }

    private static Path localPath(String text) {
        try {
            return LocalFolders.of("it", text);
        } catch (IllegalArgumentException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
        }
    }

    private static String suggestion(CommandLine.ParameterException wrong) {
        if (!(wrong instanceof CommandLine.UnmatchedArgumentException unknown)
                || unknown.getUnmatched().isEmpty()) {
            return "; ";
        }
        CommandLine command = wrong.getCommandLine();
        return Spelling.nearest(
                        unknown.getUnmatched().get(0).split("=", 2)[0],
                        unknown.isUnknownOption()
                                ? command.getCommandSpec().optionsMap().keySet()
                                : command.getSubcommands().keySet())
                .map(near -> "; did you mean " + near + "? Else ")
                .orElse("; ");
    }

    /** There is nothing to parse, and the parser takes a fifth of a second to start. */
    private static int packageWithNoFlags(String input, String output) {
        Console.install(false);
        try {
            PackageCommand command = new PackageCommand();
            command.input = input;
            command.output = output;
            command.run();
            return 0;
        } catch (RuntimeException e) {
            return report(e);
        }
    }

    private static int report(Exception failure) {
        Console.report(failure);
        return failure instanceof UsageException ? USAGE : FAILED;
    }
}
