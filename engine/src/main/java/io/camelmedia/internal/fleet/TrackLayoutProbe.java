package io.camelmedia.internal.fleet;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.Terminal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A terminal that stores nothing, and notes how a job's tracks begin. */
final class TrackLayoutProbe implements Terminal<TrackLayout> {
    private final SupportedCodecs carriage;
    private final Map<Integer, Long> firstTimes = new HashMap<>();
    private List<Integer> encodedFrom = List.of();
    private @Nullable TrackLayout outline;

    TrackLayoutProbe(SupportedCodecs carriage) {
        this.carriage = carriage;
    }

    @Override
    public OutputNeeds needs() {
        return carriage.needs();
    }

    @Override
    public Optional<String> refusal(String codec) {
        return carriage.refusal(codec);
    }

    @Override
    public void start(List<OutputTrack> tracks, LeadIn leadIn) {
        outline = TrackLayout.of(tracks, leadIn);
        encodedFrom = tracks.stream()
                .map(track -> track.type() == TrackType.VIDEO && !track.copied()
                        ? track.source().index()
                        : -1)
                .toList();
    }

    @Override
    public void write(int track, Packet packet) {
        try (packet) {
            firstTimes.putIfAbsent(encodedFrom.get(track), packet.time());
        }
    }

    @Override
    public TrackLayout finish(long damagedPackets) {
        return Objects.requireNonNull(outline);
    }

    /** Returns the indices of the streams whose video is encoded. */
    List<Integer> encodedStreams() {
        return encodedFrom.stream().filter(stream -> stream >= 0).distinct().toList();
    }

    /** Returns when the first picture that is encoded from a stream is shown. */
    long firstTime(int stream) {
        return Objects.requireNonNull(firstTimes.get(stream));
    }

    /** Returns the outline of the tracks that are encoded from a video stream, or for -1 of all the others. */
    TrackLayout outlineOf(int stream) {
        TrackLayout whole = Objects.requireNonNull(outline);
        return new TrackLayout(
                whole.leadIn(),
                IntStream.range(0, encodedFrom.size())
                        .filter(track -> encodedFrom.get(track) == stream)
                        .mapToObj(whole.tracks()::get)
                        .toList());
    }

    @Override
    public void close() {}
}
