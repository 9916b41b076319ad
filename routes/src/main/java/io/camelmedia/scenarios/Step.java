package io.camelmedia.scenarios;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.camel.CamelContext;

/** One step of one case, as its type sees it. Do not implement this interface. */
public interface Step {
    /** Returns an option, with its variables filled in. One inside another has a dotted name, such as {@code expect.size}. */
    Optional<String> option(String name);

    /** Returns an option, or fails the case if there is none. */
    String required(String name);

    /** Returns the case's own stream name. */
    String stream();

    /** Returns the case's own folder, against which relative paths are resolved. */
    Path folder();

    /** Returns the case's own context. It is stopped when the case ends, and with it any route that a step has added. */
    CamelContext camel();

    /** Has work done after the case's last step, within this step's time-out. It fails the case as a step would. */
    void atEnd(Callable<?> work);

    /** Fails the case, from any thread, whichever step it has come to. */
    void fail(Throwable cause);

    /** Adds a line to the case's log. */
    void log(String line);

    /** Adds a JPEG to the report. */
    void attach(byte[] jpeg);
}
