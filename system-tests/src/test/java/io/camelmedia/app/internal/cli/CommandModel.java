package io.camelmedia.app.internal.cli;

import java.lang.reflect.Field;
import java.util.List;
import picocli.CommandLine;

/** Shows tests the parser that the app builds for itself. */
public final class CommandModel {
    private CommandModel() {}

    /** Returns it with every command, and with the flags that {@code package} takes from the component's options. */
    public static CommandLine build() throws ReflectiveOperationException {
        Field commands = CamelMedia.class.getDeclaredField("COMMANDS");
        commands.setAccessible(true);
        CommandLine app = new CommandLine(CamelMedia.class);
        ((List<?>) commands.get(null)).forEach(app::addSubcommand);
        PackageCommand.addOptions(app, new String[] {"package", "--help"});
        return app;
    }
}
