package io.camelmedia.app.internal.text;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import org.apache.camel.PropertyBindingException;

/** A failure as one sentence. */
public final class ErrorMessages {
    private ErrorMessages() {}

    /** Prefers our own wording, which has the advice, to that of Camel's wrappers, which quote whole routes. */
    public static String of(Throwable failure) {
        for (Throwable cause : Causes.chain(failure)) {
            if (cause instanceof MediaException || cause instanceof IllegalArgumentException) {
                return oneLine(String.valueOf(cause.getMessage()));
            }
            if (cause instanceof PropertyBindingException wrong && wrong.getCause() != null) {
                String reason = oneLine(Causes.describe(wrong));
                return reason.contains(" is not valid: ")
                        ? reason
                        : wrong.getPropertyName() + " has a value that is not valid: " + reason;
            }
        }
        return oneLine(Secrets.redact(Causes.describe(failure)));
    }

    private static String oneLine(String text) {
        return text.strip().replaceAll("\\s*\\R\\s*", " ");
    }
}
