package io.camelmedia.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Command;
import java.lang.reflect.Field;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CamelRunnerTest {
    /** Prints the exit hooks of a process whose engine is running. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        Field hooks = Class.forName("java.lang.ApplicationShutdownHooks").getDeclaredField("hooks");
        hooks.setAccessible(true);
        try (CamelRunner engine = new CamelRunner()) {
            engine.start();
            ((Map<?, ?>) hooks.get(null)).keySet().forEach(hook -> System.out.println(((Thread) hook).getName()));
        }
    }

    /** Beside ours, Camel's own hook hangs one stop in some dozens, which no single stop would show. */
    @Test
    void onlyOneExitHookStopsCamel() {
        Command run = Command.run(new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                CamelRunnerTest.class.getName()));

        assertThat(run.succeeded().text().lines())
                .filteredOn(hook -> hook.matches("(?i).*camel.*"))
                .containsExactly("camel-media-exit");
    }
}
