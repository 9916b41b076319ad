package io.camelmedia.srt.internal;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.SourceConsumer;
import io.camelmedia.ffmpeg.internal.SourceHealth;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.srt.api.SrtRequest;
import io.camelmedia.srt.internal.socket.Addresses;
import io.camelmedia.srt.internal.socket.SrtConnection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** A listener that begins an exchange, on a thread of its own, for each stream that is published to it. */
public final class PublishersConsumer extends DefaultConsumer implements Desk {
    private static final long STOP_MILLIS = 1_500;
    private static final long PREDECESSOR_MILLIS = 10_000;
    private final SrtSettings settings;
    private final Ports ports;
    private final Jobs jobs;
    private final Resources admitting = new Resources();
    private final Resources running = new Resources();
    private final Map<String, Run> latest = new ConcurrentHashMap<>();
    private final Set<Run> runs = ConcurrentHashMap.newKeySet();
    private volatile Statistics statistics = new Statistics();
    private volatile @Nullable Connections connections;
    private volatile boolean stopping;

    public PublishersConsumer(Endpoint endpoint, Processor processor, SrtSettings settings, Ports ports) {
        super(endpoint, processor);
        this.settings = settings;
        this.ports = ports;
        jobs = Jobs.of(endpoint.getCamelContext());
    }

    static String streamOf(SrtRequest request, SrtSettings settings) {
        return request.name().isEmpty()
                ? Objects.requireNonNullElse(settings.name(), SrtSettings.USUAL_NAME)
                : request.name();
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        CamelContext context = getEndpoint().getCamelContext();
        stopping = false;
        Connections made = running.own(new Connections(context, settings));
        connections = made;
        statistics = new Statistics();
        statistics.enter(Statistics.State.LISTENING, null);
        statistics.describe("connections", made::statistics);
        SourceHealth.monitor(this, statistics, running);
        ports.join(this, context.getExecutorServiceManager(), admitting, running);
        // Peers are told of the end only while the port is still open.
        running.own(made::hangUpAll);
    }

    @Override
    protected void doStop() throws Exception {
        stopping = true;
        admitting.close();
        SrtConnection.pause(STOP_MILLIS, runs::isEmpty);
        // Another route may have been handed a stream.
        runs.forEach(Run::release);
        running.close();
        statistics.enter(Statistics.State.IDLE, null);
        super.doStop();
    }

    @Override
    public SrtSettings settings() {
        return settings;
    }

    @Override
    public Connections connections() {
        return Objects.requireNonNull(connections);
    }

    @Override
    public void take(SrtConnection link, SrtRequest request) {
        if (stopping) {
            link.close();
            return;
        }
        String name = streamOf(request, settings);
        Connections.Connection connection = connections().opened(link, name);
        Run before = latest.get(name);
        if (before == null || !before.publication.offer(connection)) {
            makeRoom();
            Run run = new Run(name, request, connection, before == null ? null : before.thread);
            latest.put(name, run);
            runs.add(run);
            run.thread.start();
        }
    }

    /** Streams that wait for their publisher count against the limit too, and the oldest gives way. */
    private void makeRoom() {
        List<Publication> open = runs.stream()
                .map(run -> run.publication)
                .filter(publication -> !publication.over())
                .toList();
        if (open.size() >= settings.admission().maxConnections()) {
            open.stream()
                    .filter(publication -> !publication.connected())
                    .min(Comparator.comparingLong(Publication::lastSeen))
                    .ifPresent(Publication::evict);
        }
    }

    /** One stream's exchange. */
    private final class Run {
        final Publication publication;
        final Thread thread;
        private final String name;
        private final SrtRequest request;
        private volatile @Nullable LiveSource source;

        Run(String name, SrtRequest request, Connections.Connection first, @Nullable Thread predecessor) {
            this.name = name;
            this.request = request;
            publication = new Publication(jobs.limits(), settings.timeout(), first);
            thread = getEndpoint()
                    .getCamelContext()
                    .getExecutorServiceManager()
                    .newThread("Media-source", () -> run(predecessor));
        }

        private void run(@Nullable Thread predecessor) {
            try (Resources held = new Resources();
                    publication) {
                Exchange exchange = createExchange(false);
                if (open(exchange, statistics.branch(held))) {
                    // The routes that it sends to may still be starting, and the last stream of its name may still be
                    // finishing.
                    SrtConnection.pause(
                            PREDECESSOR_MILLIS,
                            () -> stopping
                                    || !(getEndpoint().getCamelContext().isStarting()
                                            || (predecessor != null && predecessor.isAlive())));
                    SourceConsumer.process(PublishersConsumer.this, exchange);
                    awaitEnd(Objects.requireNonNull(source));
                } else {
                    releaseExchange(exchange, false);
                }
            } finally {
                latest.remove(name, this);
                runs.remove(this);
            }
        }

        private boolean open(Exchange exchange, Statistics own) {
            String peer = Addresses.text(request.peer());
            try {
                Input.Lease lease = jobs.open(
                        exchange,
                        Values.printable(name),
                        job -> Ingest.start(publication, settings.ingest(jobs.limits(), false), own, job.sibling()));
                publication.flowed();
                source = Reception.present(exchange, lease, name, request.streamId(), peer)
                        .live()
                        .orElseThrow();
                return true;
            } catch (MediaException e) {
                if (!stopping) {
                    connections()
                            .warn(peer + " was dropped, and must send video or audio in MPEG-TS: " + e.getMessage());
                }
                return false;
            }
        }

        private void awaitEnd(LiveSource stream) {
            while (!stopping && !stream.released() && !stream.feed().ended()) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Job.POLL_MILLIS));
            }
            if (stopping) {
                release();
            }
        }

        void release() {
            LiveSource stream = source;
            if (stream != null && !stream.released()) {
                stream.release();
            }
        }
    }
}
