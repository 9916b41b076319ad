package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.fleet.Result;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheckRegistry;
import org.apache.camel.health.HealthCheckResultBuilder;

/** Fails once a recording has stopped because its disk would not take it, until that stream is over and the disk has room again. */
public final class RecordHealth extends NamedCheck {
    private static final long ROOM_BYTES = 16L << 20;
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final Path directory;
    private final Map<String, Fault> faults = new ConcurrentHashMap<>();

    private record Fault(String message, BooleanSupplier stillLive) {}

    public RecordHealth(Path directory) {
        super("recordings:" + directory.getFileName() + ":" + COUNT.incrementAndGet());
        this.directory = directory;
    }

    /** Adds it to the context's checks, if that has any, until the resources are closed. */
    public void register(CamelContext context, Resources until) {
        HealthCheckRegistry registry = HealthCheckRegistry.get(context);
        if (registry != null) {
            registry.register(this);
            until.own(() -> registry.unregister(this));
        }
    }

    public void fail(String name, Exception cause, BooleanSupplier stillLive) {
        // Streams that have come and gone are one fault between them.
        faults.values().removeIf(fault -> !fault.stillLive.getAsBoolean());
        faults.put(name, new Fault(String.valueOf(cause.getMessage()), stillLive));
    }

    @Override
    public Result call(Map<String, Object> options) {
        faults.values()
                .removeIf(fault -> !fault.stillLive.getAsBoolean()
                        && Files.isWritable(directory)
                        && directory.toFile().getUsableSpace() > ROOM_BYTES);
        HealthCheckResultBuilder result = HealthCheckResultBuilder.on(this);
        return faults.values().stream()
                .findAny()
                .map(fault -> result.down().message(fault.message))
                .orElseGet(result::up)
                .build();
    }
}
