package io.camelmedia.ndi.internal;

import io.camelmedia.api.OutputException;
import io.camelmedia.ffmpeg.internal.transport.Monitor;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.api.NdiStatus;
import io.camelmedia.ndi.internal.runtime.Sender;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** A source of ours on the network. It carries one stream at a time, and reports its tally and its receivers. */
final class NdiSender implements SenderMXBean, AutoCloseable {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Resources resources = new Resources();
    private final AtomicBoolean inUse = new AtomicBoolean();
    private final Sender sender;
    private volatile NdiStatus status;

    NdiSender(CamelContext context, String name, @Nullable String groups, @Nullable String eventsUri) {
        Monitor monitor = resources.own(new Monitor(context, "NDI source " + Values.printable(name), eventsUri));
        try {
            sender = resources.own(new Sender(name, groups));
        } catch (OutputException e) {
            resources.close();
            throw e;
        }
        status = sender.status().orElseThrow();
        Map<String, Supplier<Number>> gauges = Map.of(
                "camel.media.ndi.receivers",
                () -> status.receivers(),
                "camel.media.ndi.program",
                () -> status.onProgram() ? 1 : 0,
                "camel.media.ndi.preview",
                () -> status.onPreview() ? 1 : 0);
        monitor.expose("NdiSender", this, gauges, Map.of("source", status.source()), resources);
        context.getExecutorServiceManager()
                .newThread("Media-tally", () -> {
                    NdiStatus told = null;
                    for (Optional<NdiStatus> now = sender.status(); now.isPresent(); now = sender.status()) {
                        status = now.get();
                        if (!status.equals(told) && !context.isStarting()) {
                            told = status;
                            monitor.event(name, told);
                        }
                        LockSupport.parkNanos(POLL_NANOS);
                    }
                })
                .start();
    }

    @Override
    public NdiStatus getStatus() {
        return status;
    }

    /** Returns the sender, which no other stream gets until the resources are closed. */
    Sender acquire(Resources until) {
        if (inUse.getAndSet(true)) {
            throw new OutputException("Another stream is already on the NDI source " + status.source()
                    + "; wait for it, or name each as in ndi:${header.CamelMediaName}");
        }
        until.own(() -> inUse.set(false));
        return sender;
    }

    @Override
    public void close() {
        resources.close();
    }
}
