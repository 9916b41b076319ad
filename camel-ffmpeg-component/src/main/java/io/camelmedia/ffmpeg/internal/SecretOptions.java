package io.camelmedia.ffmpeg.internal;

import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.CamelContext;
import org.apache.camel.ExtendedCamelContext;
import org.apache.camel.util.URISupport;
import org.slf4j.LoggerFactory;

/**
 * Has Camel hide an option wherever it shows a URI: in its log, its errors, its message history, JMX and health details. Camel
 * has one list of such options for the whole JVM, so one is added only when an endpoint is made that keeps a secret in it.
 */
public final class SecretOptions {
    private static final Set<String> HIDDEN = new TreeSet<>();

    private SecretOptions() {}

    /** Hides every option whose name has this word in it. */
    public static synchronized void hide(CamelContext context, String word) {
        HIDDEN.add(word);
        try {
            // Some versions of Camel replace their list, so the application's own words are given again.
            String own = Objects.toString(
                    ExtendedCamelContext.class
                            .getMethod("getAdditionalSensitiveKeywords")
                            .invoke(context.getCamelContextExtension()),
                    "");
            URISupport.class
                    .getMethod("addSanitizeKeywords", String.class)
                    .invoke(null, String.join(",", HIDDEN) + (own.isBlank() ? "" : "," + own));
        } catch (ReflectiveOperationException e) {
            LoggerFactory.getLogger(SecretOptions.class)
                    .warn(
                            "This version of Camel cannot hide the option {} in its own messages; use 4.17 or later",
                            word);
        }
    }
}
