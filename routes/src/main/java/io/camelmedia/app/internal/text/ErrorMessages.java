package io.camelmedia.app.internal.text;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Spelling;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.camel.Component;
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
            if (cause instanceof PropertyBindingException wrong
                    && wrong.getTarget() instanceof Component component
                    && unbound(wrong)) {
                return component.getClass().getSimpleName() + " has no option " + wrong.getPropertyName() + "; "
                        + Spelling.advice(String.valueOf(wrong.getPropertyName()), options(component.getClass()));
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

    /** Camel gives no cause of another kind when it finds nothing to set. Its own message would quote the value, which may be a secret. */
    private static boolean unbound(PropertyBindingException failure) {
        return Causes.chain(failure).stream().allMatch(PropertyBindingException.class::isInstance);
    }

    private static Set<String> options(Class<?> component) {
        Set<String> names = new TreeSet<>(KnownOptions.of(component));
        Stream.of(component.getMethods())
                .map(Method::getName)
                .filter(name -> name.matches("set[A-Z].*"))
                .forEach(name -> names.add(Character.toLowerCase(name.charAt(3)) + name.substring(4)));
        return names;
    }

    private static String oneLine(String text) {
        return text.strip().replaceAll("\\s*\\R\\s*", " ");
    }
}
