package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Languages;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.OutputTrack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What every run that has a hand in one output must agree on. */
public record TrackLayout(LeadIn leadIn, List<Track> tracks) {
    /**
     * One rendition.
     *
     * @param header a digest of its codec and that codec's header, since its segments all share one
     */
    public record Track(String id, String header) {}

    public static TrackLayout of(List<OutputTrack> tracks, LeadIn leadIn) {
        Set<String> ids = new HashSet<>();
        List<Track> named = new ArrayList<>();
        for (OutputTrack track : tracks) {
            String id = plainId(track);
            for (int number = 2; !ids.add(id); number++) {
                id = plainId(track) + "-" + number;
            }
            named.add(new Track(id, header(track)));
        }
        return new TrackLayout(leadIn, List.copyOf(named));
    }

    private static String plainId(OutputTrack track) {
        if (track.type() == TrackType.VIDEO) {
            return "video-" + track.displaySize().shortSide() + "p";
        }
        String language = Languages.tag(track.source().labels().language());
        return (track.type() == TrackType.AUDIO ? "audio" : "subtitles") + (language == null ? "" : "-" + language);
    }

    private static String header(OutputTrack track) {
        return Digests.of(track.parameters().codec()
                        + Arrays.toString(track.parameters().header()))
                .substring(0, 16);
    }

    /** Returns whether the segments of another run's tracks can join those of these. */
    public boolean fits(TrackLayout other) {
        return headers().equals(other.headers());
    }

    private List<String> headers() {
        return tracks.stream().map(Track::header).toList();
    }

    /** Returns what is added to every time. It is rounded up, so that no track's own rounding can make its first negative. */
    long offset(SegmentFormat format) {
        return format.firstTime - Math.floorDiv(leadIn.firstDecoded(), Time.MILLISECOND) * Time.MILLISECOND;
    }

    /** Returns the time in the segments at which the presentation begins. */
    long start(SegmentFormat format) {
        return offset(format) + leadIn.firstShown();
    }
}
