package io.camelmedia.internal.output.push;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.base.job.HttpStatusException;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A stream as the body of one POST. FFmpeg's own HTTP would never look at the server's answer. */
final class HttpPushConnection implements PushConnection {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final int MOST_UNSENT = 128;
    private static final long POLL_NANOS = 5_000_000;

    private final SubmissionPublisher<ByteBuffer> body = new SubmissionPublisher<>(Runnable::run, 2 * MOST_UNSENT);
    private final CompletableFuture<HttpResponse<Void>> answer;
    private final BooleanSupplier interrupted;
    private final Muxer muxer;

    HttpPushConnection(URI uri, String container, BooleanSupplier interrupted) {
        this.interrupted = interrupted;
        HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                .header("Content-Type", container.equals("flv") ? "video/x-flv" : "video/mp2t")
                .POST(HttpRequest.BodyPublishers.fromPublisher(body));
        if (uri.getUserInfo() != null) {
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(uri.getUserInfo().getBytes(UTF_8)));
        }
        answer = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
        muxer = Muxer.inMemory(container);
    }

    @Override
    public Muxer muxer() {
        return muxer;
    }

    @Override
    public void flush() throws IOException {
        awaitUnlessAnswered(() -> body.hasSubscribers() && body.estimateMaximumLag() < MOST_UNSENT);
        if (answer.isDone()) {
            checkAnswer();
            throw new IOException("the server answered before the stream had ended");
        }
        ByteBuffer made = muxer.drain();
        if (made.hasRemaining()) {
            body.submit(ByteBuffer.allocate(made.remaining()).put(made).flip());
        }
    }

    @Override
    public void finish() throws IOException {
        muxer.finish();
        flush();
        body.close();
        awaitUnlessAnswered(() -> false);
        checkAnswer();
    }

    private void awaitUnlessAnswered(BooleanSupplier condition) throws IOException {
        while (!answer.isDone() && !condition.getAsBoolean()) {
            if (interrupted.getAsBoolean()) {
                throw new InterruptedIOException("the server did not answer");
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private void checkAnswer() throws IOException {
        try {
            int status = answer.join().statusCode();
            if (status >= 300) {
                throw new HttpStatusException(status);
            }
        } catch (CompletionException e) {
            throw new IOException(
                    e.getCause() instanceof ConnectException
                            ? "cannot connect: the connection was refused"
                            : Causes.describe(e));
        }
    }

    @Override
    public void close() {
        body.closeExceptionally(new IOException("the stream was cut"));
        answer.cancel(true);
        muxer.close();
    }
}
