package io.camelmedia.internal.fleet;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An output that stores nothing, and notes how a job's tracks begin. */
final class TrackLayoutProbe implements Output<TrackLayout> {
    private final SupportedCodecs codecs;
    private final Map<Integer, Long> firstTimes = new HashMap<>();
    private List<Integer> encodedFrom = List.of();
    private @Nullable TrackLayout layout;

    TrackLayoutProbe(SupportedCodecs codecs) {
        this.codecs = codecs;
    }

    @Override
    public SupportedCodecs codecs() {
        return codecs;
    }

    @Override
    public void begin(Period period) {
        layout = TrackLayout.of(period.tracks(), period.leadIn());
        encodedFrom = period.tracks().stream()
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
    public TrackLayout finish(StreamEnd end) {
        return Objects.requireNonNull(layout);
    }

    /** Returns the indices of the streams whose video is encoded. */
    List<Integer> encodedStreams() {
        return encodedFrom.stream().filter(stream -> stream >= 0).distinct().toList();
    }

    /** Returns when the first frame that is encoded from a stream is shown. */
    long firstTime(int stream) {
        return Objects.requireNonNull(firstTimes.get(stream));
    }

    /** Returns the layout of the tracks that are encoded from a video stream, or for -1 of all the others. */
    TrackLayout layoutOf(int stream) {
        TrackLayout whole = Objects.requireNonNull(layout);
        return new TrackLayout(
                whole.leadIn(),
                IntStream.range(0, encodedFrom.size())
                        .filter(track -> encodedFrom.get(track) == stream)
                        .mapToObj(whole.tracks()::get)
                        .toList());
    }
}
