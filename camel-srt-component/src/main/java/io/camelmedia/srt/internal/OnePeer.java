package io.camelmedia.srt.internal;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.srt.internal.socket.SrtConnection;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;

/** The source of a consumer that has one peer at a time: a caller, a rendezvous, or a listener without libsrt. */
public final class OnePeer implements RouteSource {
    private final CamelContext context;
    private final SrtSettings settings;
    private final Jobs jobs;
    private final String streamId;
    private final String name;

    public OnePeer(CamelContext context, SrtSettings settings) {
        this.context = context;
        this.settings = settings;
        jobs = Jobs.of(context);
        streamId = Objects.requireNonNullElse(settings.socket().streamId(), "");
        StreamId id = StreamId.parse(streamId);
        name = Objects.requireNonNullElse(
                settings.name(), id.name().isEmpty() || id.fault().isPresent() ? SrtSettings.USUAL_NAME : id.name());
    }

    private final class Dialling extends Reception {
        private final Connections connections = new Connections(context, settings);
        private volatile String peer = "";

        Dialling() {
            super(jobs.limits(), settings.timeout());
        }

        @Override
        Connections.Connection next(Job job, BooleanSupplier interrupted) throws IOException {
            SrtConnection link = settings.target().dial(settings.socket(), interrupted);
            peer = link.peer();
            return connections.opened(link, name);
        }

        @Override
        public boolean listens() {
            return settings.target().mode() == SrtTarget.Mode.LISTENER;
        }

        @Override
        public void close() {
            connections.close();
        }
    }

    @Override
    public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
        AtomicReference<Dialling> made = new AtomicReference<>();
        Input.Lease lease = jobs.open(exchange, settings.target().toString(), job -> {
            Dialling dialling = new Dialling();
            made.set(dialling);
            statistics.describe("connections", dialling.connections::statistics);
            return Ingest.start(dialling, settings.ingest(jobs.limits(), true), statistics, job.sibling());
        });
        return Reception.present(exchange, lease, name, streamId, Objects.requireNonNull(made.get()).peer);
    }
}
