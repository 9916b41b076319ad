package io.camelmedia.internal.stream.fanout;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.stream.Ending;
import io.camelmedia.internal.stream.Interleaver;
import io.camelmedia.internal.stream.LiveTerminal;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Publishes what it is given as a feed of its own, with the tracks in step, so that a newcomer finds them all at each keyframe. */
public final class FeedOutput implements LiveTerminal<Ending> {
    private final Feed feed;
    private @Nullable Interleaver interleaver;

    public FeedOutput(Feed feed) {
        this.feed = feed;
    }

    @Override
    public void begin(Period take) {
        List<OutputTrack> tracks = new ArrayList<>();
        for (OutputTrack track : take.tracks()) {
            tracks.add(Period.track(
                    tracks.size(),
                    track.parameters().copy(),
                    track.timeBase(),
                    track.frameRate(),
                    track.source().labels(),
                    track.copied()));
        }
        feed.begin(new Period(take.format(), List.copyOf(tracks), take.ladder(), take.wallClock()));
        interleaver = new Interleaver(tracks.size(), (track, packet) -> {
            packet.setStream(track);
            feed.publish(packet);
        });
    }

    @Override
    public void write(int track, Packet packet) {
        Objects.requireNonNull(interleaver).write(track, packet);
    }

    @Override
    public void pause() {
        if (interleaver != null) {
            interleaver.flush();
        }
        feed.pause();
    }

    @Override
    public Ending finish(Ending ending) {
        feed.end(ending, null);
        return ending;
    }

    @Override
    public void close() {
        if (interleaver != null) {
            interleaver.close();
        }
    }
}
