package io.camelmedia.system;

import io.camelmedia.app.internal.cli.CommandModel;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands of {@code camel-media}, with their flags and arguments. */
final class CommandSurface {
    private CommandSurface() {}

    static void addTo(Surface surface) throws ReflectiveOperationException {
        describe(CommandModel.build(), surface);
    }

    private static void describe(CommandLine line, Surface surface) {
        CommandSpec command = line.getCommandSpec();
        String subject = "command " + command.qualifiedName();
        for (ArgSpec argument : command.args()) {
            String initial = Objects.toString(argument.initialValue(), "");
            for (String name : names(argument)) {
                surface.add(subject + " " + name, argument.arity().max() > 0 ? "takes a value" : "stands alone");
                surface.add(subject + " " + name, argument.isMultiValue() ? List.of("repeats") : List.of());
                if (!argument.isMultiValue() && !initial.isEmpty() && !initial.equals("false")) {
                    surface.add(subject + " " + name, "default " + initial);
                }
            }
        }
        surface.require(
                subject,
                command.args().stream()
                        .filter(ArgSpec::required)
                        .map(argument -> names(argument).get(0))
                        .toList());
        line.getSubcommands().values().stream()
                .filter(below -> !below.getCommandSpec().usageMessage().hidden())
                .forEach(below -> describe(below, surface));
    }

    private static List<String> names(ArgSpec argument) {
        return argument instanceof OptionSpec flag
                ? List.of(flag.names())
                : List.of("argument " + ((PositionalParamSpec) argument).index().min());
    }
}
