package io.camelmedia.ffmpeg.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.source.file.Spool;
import io.camelmedia.internal.stream.Input;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.Objects;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.apache.camel.util.IOHelper;
import org.jspecify.annotations.Nullable;

/** Copies a body that is not a local file to the temporary folder. If that or the probe fails, the exchange keeps its bytes. */
final class SpooledBody {
    private static final String GOOGLE_BLOB = "com.google.cloud.storage.Blob";

    private final @Nullable Object body;
    private final @Nullable Object content;
    private final @Nullable Exchange exchange;
    private volatile @Nullable InputStream stream;
    private volatile @Nullable Spool spool;
    private volatile boolean drained;

    /** Takes a body, and what it wraps if it is a remote file. */
    SpooledBody(@Nullable Object body, @Nullable Object content, @Nullable Exchange exchange) {
        this.body = body;
        this.content = content;
        this.exchange = exchange;
    }

    Input.Lease open(String label, Jobs jobs) {
        Input.Lease lease;
        try {
            lease = jobs.openFinite(exchange, label, job -> copy(label, jobs, job));
        } catch (RuntimeException e) {
            giveBack(e);
            throw e;
        }
        FileSource source = (FileSource) lease.input().source();
        Objects.requireNonNull(spool).handOver(source);
        if (content instanceof byte[]
                || (content instanceof InputStream && content instanceof StreamCache cache && cache.inMemory())) {
            // An aggregator, or the sender of the exchange, may use the stream after the exchange is done.
            Object inMemory = content;
            source.spoolAgainFrom(() -> FileSource.spool(label, bytesOf(inMemory, null), jobs.limits(), () -> {}));
        }
        return lease;
    }

    private FileSource copy(String label, Jobs jobs, Job job) {
        InputStream bytes = bytesOf(content, exchange);
        stream = bytes;
        Spool file = new Spool(label, jobs.limits(), job::advance);
        spool = file;
        try {
            file.append(bytes);
            drained = true;
            bytes.close();
        } catch (IOException e) {
            throw new MediaException(label + " could not be read: " + Causes.describe(e), e);
        }
        return file.lend();
    }

    /** A stream that can be read only once is replaced by what was taken from it, followed by the rest. */
    private void giveBack(RuntimeException failure) {
        Spool file = spool;
        InputStream rest = drained ? InputStream.nullInputStream() : stream;
        boolean once = !(content instanceof StreamCache || content instanceof byte[]);
        if (file == null || exchange == null || !once || exchange.getMessage().getBody() != body) {
            if (file != null) {
                IOHelper.close(rest);
                file.close();
            }
            return;
        }
        Completions.last(exchange, done -> {
            IOHelper.close(rest);
            file.close();
        });
        try {
            exchange.getMessage().setBody(new SequenceInputStream(file.taken(), rest));
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }

    private static InputStream bytesOf(@Nullable Object content, @Nullable Exchange exchange) {
        if (content instanceof StreamCache cache) {
            cache.reset();
        }
        if (content instanceof InputStream given) {
            return given;
        }
        if (content instanceof byte[] bytes) {
            return new ByteArrayInputStream(bytes);
        }
        if (content != null && content.getClass().getName().equals(GOOGLE_BLOB)) {
            // That consumer's body when it is told not to download the object.
            return Channels.newInputStream((ReadableByteChannel) Reflection.require(content, "reader"));
        }
        boolean result = ResultConverter.isResult(content);
        InputStream converted = content == null || content instanceof CharSequence || result || exchange == null
                ? null
                : exchange.getContext().getTypeConverter().tryConvertTo(InputStream.class, exchange, content);
        if (converted != null) {
            return converted;
        }
        String advice = result
                ? "a terminal has already consumed the stream, so put the terminals side by side in a multicast"
                : "send a file, a stream or bytes, or open a location with ffmpeg:source?url=";
        throw new MediaException("The body is "
                + (content == null ? "empty" : "a " + content.getClass().getSimpleName()) + ", not media; " + advice);
    }
}
