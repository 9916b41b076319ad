package io.camelmedia.ndi.internal;

import io.camelmedia.ffmpeg.internal.transport.Monitor;
import io.camelmedia.ffmpeg.internal.transport.TransportSettings;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.transport.Dialer;
import io.camelmedia.ndi.api.NdiMetadata;
import io.camelmedia.ndi.internal.runtime.Finder;
import io.camelmedia.ndi.internal.runtime.Receiver;
import io.camelmedia.ndi.internal.runtime.Search;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the source of one stream, and finds it anew after each break. */
public final class NdiDialer implements Dialer<NdiConnection> {
    private static final long LONGEST_SEARCH = 3 * Time.SECOND;
    private static final int MOST_NAMED = 5;

    private final Settings settings;
    private final Monitor monitor;
    private volatile Receiver.Frames frames = new Receiver.Frames(0, 0);
    private @Nullable Finder finder;

    /**
     * What a consumer's options come to.
     *
     * @param source the name that is looked for, unless there is an address
     */
    public record Settings(
            String source,
            @Nullable String address,
            Search search,
            FormatSettings formats,
            boolean preview,
            TransportSettings transport) {}

    public NdiDialer(Settings settings, Monitor monitor) {
        this.settings = settings;
        this.monitor = monitor;
    }

    @Override
    public NdiConnection dial(BooleanSupplier interrupted) throws IOException {
        Map.Entry<String, String> found =
                settings.address == null ? find(interrupted) : Map.entry(settings.source, settings.address);
        String source = found.getKey();
        String address = found.getValue();
        String stream = settings.transport.streamName();
        // The runtime reconnects unasked. With no name to check, it takes whichever source has that port next.
        return new NdiConnection(
                new Receiver(
                        settings.address == null ? source : null,
                        address,
                        settings.formats.colours(),
                        settings.preview),
                Map.of(Headers.SOURCE, source, Headers.ADDRESS, address),
                settings.formats,
                (xml, timecode) -> monitor.event(stream, new NdiMetadata(source, xml, timecode)),
                counts -> frames = counts);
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

    private Map.Entry<String, String> find(BooleanSupplier interrupted) throws IOException {
        finder = finder == null ? new Finder(settings.search) : finder;
        long end = System.nanoTime() + Math.min(LONGEST_SEARCH, settings.transport.timeout() / 2) * 1000;
        Map<String, String> visible;
        do {
            visible = finder.poll();
            Optional<Map.Entry<String, String>> chosen = choose(settings.source, visible);
            if (chosen.isPresent()) {
                close();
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
                                + visible.keySet().stream().limit(MOST_NAMED).toList());
    }

    @Override
    public Map<String, Supplier<?>> details() {
        return Map.of("frames", () -> frames);
    }

    /** Stops looking. */
    @Override
    public void close() {
        if (finder != null) {
            finder.close();
            finder = null;
        }
    }
}
