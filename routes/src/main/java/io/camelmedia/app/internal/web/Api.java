package io.camelmedia.app.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.text.Json;
import io.vertx.core.http.HttpServerRequest;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.platform.http.vertx.HttpMessage;
import org.apache.camel.model.rest.RestDefinition;

/** The operations under {@code /api/v1}, as Camel's REST DSL. */
public final class Api extends RouteBuilder {
    public static final String ROOT = "/api/v1";

    private final List<Operation> operations = new ArrayList<>();
    private final RequestFilter guard;

    /** Answers a call: with a {@link Reply}, or with anything else as JSON. */
    public interface Handler {
        Object answer(ApiRequest call) throws Exception;
    }

    /** An answer that is not JSON with status 200. */
    public record Reply(int status, String contentType, ByteBuffer body) {
        public static final Reply NOTHING = new Reply(204, "", ByteBuffer.allocate(0));

        public static Reply json(int status, Object value) {
            return new Reply(status, "application/json", UTF_8.encode(Json.write(value)));
        }
    }

    private record Operation(String method, String path, Handler handler) {}

    public Api(RequestFilter guard) {
        this.guard = guard;
    }

    /** Adds an operation. Its path may have {@code {id}}, and then comes after any other that it would match. */
    public void add(String method, String path, Handler handler) {
        operations.add(new Operation(method, path, handler));
    }

    @Override
    public void configure() {
        restConfiguration().component("platform-http");
        RestDefinition rest = rest(ROOT);
        for (int i = 0; i < operations.size(); i++) {
            Operation operation = operations.get(i);
            (switch (operation.method) {
                        case "GET" -> rest.get(operation.path);
                        case "POST" -> rest.post(operation.path);
                        case "PUT" -> rest.put(operation.path);
                        default -> rest.delete(operation.path);
                    })
                    .to("direct:media-api-" + i);
            from("direct:media-api-" + i).process(exchange -> answer(operation, exchange));
        }
    }

    private void answer(Operation operation, Exchange exchange) {
        Message message = exchange.getMessage();
        HttpServerRequest request =
                Objects.requireNonNull(exchange.getMessage(HttpMessage.class)).getRequest();
        Reply reply;
        try {
            guard.requireAdmitted(request);
            int place = List.of((ROOT + operation.path).split("/")).indexOf("{id}");
            String[] parts = request.path().split("/", -1);
            Object answer = operation.handler.answer(new ApiRequest(
                    request, place < 0 ? "" : parts[place], Objects.toString(message.getBody(String.class), "")));
            reply = answer instanceof Reply given ? given : Reply.json(200, answer);
        } catch (Exception e) {
            Problem problem = Problem.of(e, "");
            reply = new Reply(problem.status, Problem.CONTENT_TYPE, UTF_8.encode(problem.json()));
        }
        byte[] bytes = new byte[reply.body.remaining()];
        reply.body.duplicate().get(bytes);
        // The request's headers would be sent back.
        message.getHeaders().clear();
        message.setHeader(Exchange.HTTP_RESPONSE_CODE, reply.status);
        message.setHeader(Exchange.CONTENT_TYPE, reply.contentType.isEmpty() ? null : reply.contentType);
        message.setBody(bytes.length == 0 ? null : bytes);
    }
}
