package io.camelmedia.internal.source.live;

import java.util.List;
import java.util.stream.Stream;

/** The audio tracks of a stream's last take. They outlive a connection, since players stall when a track goes missing. */
final class SoundMemory implements AutoCloseable {
    private List<SoundLane> lanes = List.of();

    /** Takes over a new take's lanes, and returns them with a silent one for each that the last take had more. */
    List<SoundLane> complete(List<SoundLane> found) {
        List<SoundLane> all = Stream.concat(
                        found.stream(), lanes.stream().skip(found.size()).map(SoundLane::afresh))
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
        lanes.forEach(SoundLane::close);
    }
}
