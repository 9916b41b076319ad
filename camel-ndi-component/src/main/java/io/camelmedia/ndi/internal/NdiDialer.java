package io.camelmedia.ndi.internal;

import io.camelmedia.ffmpeg.internal.Events;
import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.RouteSource;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.Warnings;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.process.StreamPlan;
import io.camelmedia.internal.source.live.Ingest;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.fanout.Connector;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.ndi.api.NdiMetadata;
import io.camelmedia.ndi.internal.runtime.Finder;
import io.camelmedia.ndi.internal.runtime.Receiver;
import io.camelmedia.ndi.internal.runtime.Search;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The source of a consumer: it finds an NDI source, and finds it anew after each break. */
public final class NdiDialer implements RouteSource {
    private static final long LONGEST_SEARCH = 3 * Time.SECOND;
    private static final int MOST_NAMED = 5;

    private final CamelContext context;
    private final Settings settings;
    private final Jobs jobs;
    private final String label;

    /**
     * What a consumer's options come to. Times are microseconds.
     *
     * @param source the name that is looked for, unless there is an address
     * @param name that of the stream
     */
    public record Settings(
            String source,
            @Nullable String address,
            Search search,
            FormatSettings formats,
            boolean preview,
            String name,
            @Nullable String events,
            long timeout,
            long grace,
            long maxLag) {}

    public NdiDialer(CamelContext context, Settings settings) {
        this.context = context;
        this.settings = settings;
        jobs = Jobs.of(context);
        label = "NDI source " + Values.printable(settings.source);
    }

    @Override
    public StreamPlan open(Exchange exchange, Statistics statistics, boolean again) {
        AtomicReference<Calling> made = new AtomicReference<>();
        Input.Lease lease = jobs.open(exchange, label, job -> {
            Calling calling = new Calling();
            made.set(calling);
            statistics.describe("frames", calling.frames::get);
            return Ingest.start(
                    calling,
                    new Ingest.Settings(jobs.limits(), settings.timeout, settings.grace, settings.maxLag, true),
                    statistics,
                    job.sibling());
        });
        StreamPlan plan = StreamBody.adopt(exchange, settings.name, lease);
        Map.Entry<String, String> found = Objects.requireNonNull(made.get()).found;
        exchange.getMessage().setHeader(Headers.SOURCE, found.getKey());
        exchange.getMessage().setHeader(Headers.ADDRESS, found.getValue());
        return plan;
    }

    /** Returns the source of this name, or else the one source that has it as its own, in brackets. NDI ignores case. */
    static Optional<Map.Entry<String, String>> choose(String wanted, Map<String, String> visible) {
        List<Map.Entry<String, String>> own = visible.entrySet().stream()
                .filter(source -> Values.plain(source.getKey()).endsWith(" (" + Values.plain(wanted) + ")"))
                .toList();
        return visible.entrySet().stream()
                .filter(source -> source.getKey().equalsIgnoreCase(wanted))
                .findFirst()
                .or(() -> own.size() == 1 ? Optional.of(own.get(0)) : Optional.empty());
    }

    private final class Calling implements Connector, NdiConnection.Listener {
        final AtomicReference<Receiver.Frames> frames = new AtomicReference<>(new Receiver.Frames(0, 0));
        volatile Map.Entry<String, String> found =
                Map.entry(settings.source, Objects.requireNonNullElse(settings.address, ""));
        private final Events events = new Events(context, settings.events, new Warnings(label));
        private @Nullable Finder finder;

        @Override
        public PacketReader connect(Job job, BooleanSupplier interrupted) throws IOException {
            if (settings.address == null) {
                found = Map.Entry.copyOf(find(interrupted));
                stopLooking();
            }
            // The runtime reconnects unasked. With no name to check, it takes whichever source has that port next.
            return new NdiConnection(
                    new Receiver(
                            settings.address == null ? found.getKey() : null,
                            found.getValue(),
                            settings.formats.colours(),
                            settings.preview),
                    settings.formats,
                    jobs.limits(),
                    interrupted,
                    this);
        }

        private Map.Entry<String, String> find(BooleanSupplier interrupted) throws IOException {
            finder = finder == null ? new Finder(settings.search) : finder;
            long end = System.nanoTime() + Math.min(LONGEST_SEARCH, settings.timeout / 2) * 1000;
            Map<String, String> visible;
            do {
                visible = finder.poll();
                Optional<Map.Entry<String, String>> chosen = choose(settings.source, visible);
                if (chosen.isPresent()) {
                    return chosen.get();
                }
            } while (System.nanoTime() - end < 0 && !interrupted.getAsBoolean());
            throw new IOException(
                    visible.isEmpty()
                            ? "it is not visible: "
                                    + settings.search
                                            .limitation()
                                            .orElse("no source is; check groups and extraIps, or set address")
                            : "it is not visible, or not the only one of that name; write one of "
                                    + visible.keySet().stream()
                                            .limit(MOST_NAMED)
                                            .toList());
        }

        private void stopLooking() {
            if (finder != null) {
                finder.close();
                finder = null;
            }
        }

        @Override
        public void metadata(String xml, long timecode) {
            events.send(settings.name, new NdiMetadata(found.getKey(), xml, timecode));
        }

        @Override
        public void frames(Receiver.Frames latest) {
            frames.set(latest);
        }

        @Override
        public void close() {
            stopLooking();
            events.close();
        }
    }
}
