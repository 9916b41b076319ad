package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.job.HttpStatusException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.OutputLocks;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePattern;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.component.file.FileEndpoint;
import org.jspecify.annotations.Nullable;

/** Sends each file to a Camel endpoint as one new exchange, which carries nothing from the input's. */
public final class EndpointSink implements Sink {
    /** The exchange property that holds the {@link OutputFile}. */
    public static final String FILE = "CamelMediaFile";

    private final SinkAddress address;
    private final Endpoint endpoint;
    private final @Nullable RemoteFolder remote;
    private final Supplier<ProducerTemplate> template;
    private final Retries retries;
    private final Predicate<String> goOn;
    private final boolean store;
    private final @Nullable Class<?> azureHeaders;

    public EndpointSink(SinkAddress address, Supplier<ProducerTemplate> template, Retries retries) {
        this.address = address;
        endpoint = address.endpoint();
        Store type = Store.of(endpoint);
        remote = type != null && type.remoteFolder() ? new RemoteFolder(endpoint) : null;
        this.template = template;
        this.retries = retries;
        goOn = why -> false;
        store = type != null;
        azureHeaders = endpoint instanceof FileEndpoint ? null : StoreHeaders.azureHeaders(endpoint.getCamelContext());
        if (!store) {
            StoreWatcher.install(endpoint.getCamelContext());
        }
    }

    private EndpointSink(EndpointSink patient, Predicate<String> goOn) {
        this.goOn = goOn;
        address = patient.address;
        endpoint = patient.endpoint;
        remote = patient.remote;
        template = patient.template;
        store = patient.store;
        azureHeaders = patient.azureHeaders;
        retries = new Retries(Duration.ZERO, patient.retries.timeout());
    }

    @Override
    public Sink impatient() {
        return persisting(why -> false);
    }

    @Override
    public Sink persisting(Predicate<String> goOn) {
        return new EndpointSink(this, goOn);
    }

    @Override
    public void put(OutputFile file, Payload payload, Job job) {
        request(file, "stored in", job, () -> {
            if (remote != null) {
                remote.put(file.path(), payload.body());
            } else {
                send(file, payload.body(), StoreHeaders.of(file, payload.size(), azureHeaders));
            }
            return true;
        });
    }

    @Override
    public void delete(OutputFile file, Job job) {
        request(file, "deleted from", job, () -> {
            if (endpoint instanceof FileEndpoint files) {
                return Files.deleteIfExists(files.getFile().toPath().resolve(file.path()));
            }
            if (remote != null) {
                return remote.delete(file.path());
            }
            try {
                return send(file, store ? null : new byte[0], StoreHeaders.toDelete(file)) != null;
            } catch (Exception e) {
                if (Retries.status(e) != 404) {
                    throw e;
                }
                return false;
            }
        });
    }

    @Override
    public Optional<ByteBuffer> read(OutputFile file, Job job) {
        return !store
                ? Optional.empty()
                : request(file, "read from", job, () -> {
                    try {
                        return (remote != null ? remote.read(file.path()) : Optional.of(fetch(file)))
                                .map(ByteBuffer::wrap);
                    } catch (Exception e) {
                        // Each store has its own way to say that there is no such file, and one that is broken fails
                        // the first upload.
                        if (Retries.passing(e)) {
                            throw e;
                        }
                        return Optional.empty();
                    }
                });
    }

    private byte[] fetch(OutputFile file) throws Exception {
        if (endpoint instanceof FileEndpoint files) {
            return Files.readAllBytes(files.getFile().toPath().resolve(file.path()));
        }
        Store type = Store.of(endpoint);
        // The Azure producer writes into a body that is a stream.
        ByteArrayOutputStream copy = type == Store.AZURE ? new ByteArrayOutputStream() : null;
        Exchange exchange = endpoint.createExchange(ExchangePattern.InOut);
        exchange.getMessage().setBody(copy);
        exchange.getMessage().getHeaders().putAll(address.complete(StoreHeaders.toRead(file)));
        exchange.setProperty(FILE, file);
        if (type != null && type.bucket()) {
            Buckets.address(type, endpoint, exchange);
        }
        Exception failure = template.get().send(endpoint, exchange).getException();
        if (failure != null) {
            throw failure;
        }
        // An endpoint that is told not to throw gives the page of an error as the body.
        if (exchange.getMessage().getHeader(Exchange.HTTP_RESPONSE_CODE) instanceof Integer status && status >= 300) {
            throw new HttpStatusException(status);
        }
        return copy != null ? copy.toByteArray() : exchange.getMessage().getMandatoryBody(byte[].class);
    }

    private <T> T request(OutputFile file, String action, Job job, Retries.Attempt<T> attempt) {
        UnaryOperator<String> sentence = why -> file.path() + " could not be " + action + " " + place() + ": " + why;
        // A socket ignores interrupts, so a remote request gets a thread that can be left behind.
        return retries.run(
                job,
                endpoint instanceof FileEndpoint ? attempt : () -> job.within(retries.timeout(), attempt),
                (why, cause) -> new OutputException(sentence.apply(why), cause),
                why -> goOn.test(sentence.apply(why)));
    }

    @Override
    public Kind kind() {
        if (endpoint instanceof FileEndpoint) {
            return Kind.FOLDER;
        }
        return !store ? Kind.ROUTE : Store.of(endpoint) == Store.HTTP ? Kind.WEB : Kind.CLOUD;
    }

    @Override
    public String place() {
        return address.place();
    }

    private Exchange send(OutputFile file, @Nullable Object body, Map<String, Object> headers) throws Exception {
        Exchange exchange = endpoint.createExchange();
        exchange.getMessage().setBody(body);
        exchange.getMessage().getHeaders().putAll(address.complete(headers));
        exchange.setProperty(FILE, file);
        // True leaves the stores that it meets to the watcher.
        exchange.setProperty(Delivery.MARK, !store);
        Delivery delivery = store ? new Delivery(endpoint, exchange) : null;
        template.get().send(endpoint, exchange);
        if (delivery != null) {
            delivery.finish(exchange);
        }
        Exception failure = exchange.getException();
        if (failure == null
                && Boolean.TRUE.equals(exchange.getExchangeExtension().getErrorHandlerHandled())) {
            // A dead letter channel has dealt with the exchange, but the file is still not stored.
            failure = exchange.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT, Exception.class);
        }
        if (failure != null) {
            throw failure;
        }
        if (exchange.isRollbackOnly()) {
            throw new IllegalStateException("its route rolled back");
        }
        return exchange;
    }

    @Override
    public Claim claim(String folder, String name) {
        if (endpoint instanceof FileEndpoint files) {
            return OutputLocks.folder(files.getFile().toPath().resolve(folder), name);
        }
        return OutputLocks.inThisJvm(
                (store ? "" : endpoint.getCamelContext().getName() + " ") + place() + folder, name);
    }
}
