package io.camelmedia.internal.source.live;

import java.util.List;
import java.util.stream.Stream;

/** The audio tracks of a stream's last period. They outlive a connection, since players stall when a track goes missing. */
final class KnownAudioTracks implements AutoCloseable {
    private List<ContinuousAudio> continuous = List.of();

    /** Takes over a new period's tracks, and returns them with a silent one for each that the last period had more. */
    List<ContinuousAudio> complete(List<ContinuousAudio> found) {
        List<ContinuousAudio> all = Stream.concat(
                        found.stream(), continuous.stream().skip(found.size()).map(ContinuousAudio::afresh))
                .toList();
        close();
        continuous = all;
        return all;
    }

    int size() {
        return continuous.size();
    }

    @Override
    public void close() {
        continuous.forEach(ContinuousAudio::close);
    }
}
