package io.camelmedia.app.internal.web;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Json;
import io.camelmedia.internal.base.text.Secrets;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A refusal, which is answered as problem details (RFC 9457). */
public final class Problem extends RuntimeException {
    static final String CONTENT_TYPE = "application/problem+json";
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(Problem.class);

    /** How the components begin a message about one option. */
    private static final Pattern OPTION = Pattern.compile("(\\w+)=.* is not valid: .*", Pattern.DOTALL);

    final int status;
    private final @Nullable String field;

    private record Details(
            String type,
            String title,
            int status,
            String detail,
            @Nullable String field) {}

    public Problem(int status, @Nullable String field, String detail) {
        super(detail, null, false, false);
        this.status = status;
        this.field = field;
    }

    public static Problem invalid(String field, String advice) {
        return new Problem(400, field, field + " " + advice);
    }

    public static Problem missing(String what) {
        return new Problem(404, null, "There is no such " + what);
    }

    /** Returns the problem that a failure is to a client. It takes the field that holds the options, or an empty text. */
    public static Problem of(Throwable failure, String within) {
        for (Throwable cause : Causes.chain(failure)) {
            String message = Secrets.redact(String.valueOf(cause.getMessage()));
            if (cause instanceof Problem known) {
                return known;
            }
            if (cause instanceof IllegalArgumentException) {
                Matcher option = OPTION.matcher(message);
                String field = option.matches() ? (within.isEmpty() ? "" : within + ".") + option.group(1) : within;
                return new Problem(400, field.isEmpty() ? null : field, message);
            }
            if (cause instanceof MediaException) {
                boolean empty = cause instanceof InvalidMediaException invalid
                        && invalid.reason() == InvalidMediaException.Reason.EMPTY;
                return new Problem(empty ? 404 : 422, within.isEmpty() ? null : within, message);
            }
        }
        LOG.error("A request failed: {}", Secrets.redact(Causes.describe(failure)), Secrets.safeCause(failure));
        return new Problem(500, null, "The server failed; its log says why");
    }

    String json() {
        return Json.write(new Details(
                "about:blank",
                HttpResponseStatus.valueOf(status).reasonPhrase(),
                status,
                String.valueOf(getMessage()),
                field));
    }

    /** Answers a request that has not reached Camel. */
    public void send(io.vertx.ext.web.RoutingContext request) {
        if (!request.response().headWritten()) {
            request.response()
                    .setStatusCode(status)
                    .putHeader("Content-Type", CONTENT_TYPE)
                    .putHeader("Cache-Control", "no-store")
                    .end(json());
        }
    }
}
