package io.camelmedia.internal.source.live;

import java.util.List;
import java.util.stream.Stream;

/** The audio tracks of a stream's last take. They outlive a connection, since players stall when a track goes missing. */
final class KnownAudioTracks implements AutoCloseable {
    private List<ContinuousAudio> lanes = List.of();

    /** Takes over a new take's lanes, and returns them with a silent one for each that the last take had more. */
    List<ContinuousAudio> complete(List<ContinuousAudio> found) {
        List<ContinuousAudio> all = Stream.concat(
                        found.stream(), lanes.stream().skip(found.size()).map(ContinuousAudio::afresh))
                .toList();
        close();
        lanes = all;
        return all;
    }

    int size() {
        return lanes.size();
    }

    @Override
    public void close() {
        lanes.forEach(ContinuousAudio::close);
    }
}
