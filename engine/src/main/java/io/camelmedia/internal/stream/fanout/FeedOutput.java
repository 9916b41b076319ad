package io.camelmedia.internal.stream.fanout;

import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.util.ArrayList;
import java.util.List;

/** Publishes what it is given as a feed of its own, with the tracks in step, so that a newcomer finds them all at each keyframe. */
public final class FeedOutput implements Output<WriteResult> {
    private final Feed feed;
    private final SupportedCodecs codecs;
    private final String name;
    private final String url;

    /** The name and the URL are those of its result. */
    public FeedOutput(Feed feed, OutputNeeds needs, String name, String url) {
        this.feed = feed;
        this.name = name;
        this.url = url;
        codecs = SupportedCodecs.anything(needs);
    }

    @Override
    public SupportedCodecs codecs() {
        return codecs;
    }

    @Override
    public boolean takesPeriods() {
        return true;
    }

    @Override
    public boolean interleaved() {
        return true;
    }

    @Override
    public void begin(Period period) {
        List<OutputTrack> tracks = new ArrayList<>();
        for (OutputTrack track : period.tracks()) {
            tracks.add(Period.track(
                    tracks.size(),
                    track.parameters().copy(),
                    track.timeBase(),
                    track.frameRate(),
                    track.source().labels(),
                    track.copied()));
        }
        feed.begin(new Period(period.format(), List.copyOf(tracks), period.ladder(), period.wallClock()));
    }

    @Override
    public void write(int track, Packet packet) {
        packet.setStream(track);
        feed.publish(packet);
    }

    @Override
    public void end() {
        feed.pause();
    }

    @Override
    public WriteResult finish(StreamEnd end) {
        feed.end(end.ending(), null);
        return new WriteResult(name, url, end.seconds(), 0, 0);
    }
}
