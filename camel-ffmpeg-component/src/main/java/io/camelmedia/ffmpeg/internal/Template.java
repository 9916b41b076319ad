package io.camelmedia.ffmpeg.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;

/** An option that may hold Simple expressions. Only the route's own text is evaluated, never the data that it yields. */
public final class Template {
    private static final Pattern OPENING = Pattern.compile("\\$(simple)?\\{");
    private static final Pattern NAME = Pattern.compile("(?i)\\{[^}]*(" + StreamBody.NAME + "|body\\.name)");

    /** The text before each expression, and after the last. */
    private final List<String> literals = new ArrayList<>();

    private final List<Expression> expressions = new ArrayList<>();

    private final boolean usesName;

    public Template(CamelContext context, String text) {
        usesName = NAME.matcher(text).find();
        int done = 0;
        for (Matcher opening = OPENING.matcher(text); opening.find(done); ) {
            literals.add(text.substring(done, opening.start()));
            done = opening.end();
            for (int depth = 1; depth > 0 && done < text.length(); done++) {
                depth += text.charAt(done) == '{' ? 1 : text.charAt(done) == '}' ? -1 : 0;
            }
            Expression expression =
                    context.resolveLanguage("simple").createExpression(text.substring(opening.start(), done));
            expression.init(context);
            expressions.add(expression);
        }
        literals.add(text.substring(done));
    }

    public boolean dynamic() {
        return !expressions.isEmpty();
    }

    /** Returns whether an expression reads the stream's name. */
    public boolean usesName() {
        return usesName;
    }

    /** Returns the text before the first expression. */
    public String literalPrefix() {
        return literals.get(0);
    }

    public String evaluate(Exchange exchange) {
        return evaluate(exchange, UnaryOperator.identity());
    }

    /** Evaluates it, passing what each expression yields through an escaping function. */
    public String evaluate(Exchange exchange, UnaryOperator<String> escape) {
        StringBuilder result = new StringBuilder(literals.get(0));
        for (int i = 0; i < expressions.size(); i++) {
            result.append(escape.apply(
                            Objects.requireNonNullElse(expressions.get(i).evaluate(exchange, String.class), "")))
                    .append(literals.get(i + 1));
        }
        return result.toString();
    }
}
