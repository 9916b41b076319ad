package io.camelmedia.internal.output.presentation;

import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Languages;
import io.camelmedia.internal.output.encryption.Encryption;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Everything that the manifests say.
 *
 * @param start the time in the segments at which the presentation begins, in microseconds
 */
public record Presentation(
        Layout layout, SegmentFormat format, Encryption encryption, long start, List<TrackTimeline> tracks) {
    public List<TrackTimeline> tracks(TrackType type) {
        return tracks.stream().filter(track -> track.type() == type).toList();
    }

    private Stream<TrackTimeline> media() {
        return tracks.stream().filter(track -> track.type() != TrackType.SUBTITLE);
    }

    public long duration() {
        return media().mapToLong(TrackTimeline::end).max().orElse(start) - start;
    }

    public double longestSegment() {
        return media().mapToDouble(TrackTimeline::longestSegment).max().orElse(0);
    }

    /** RFC 8216, 6.2.4: one for all video and audio playlists; subtitles on demand may have their own. */
    public int targetDuration(TrackTimeline track) {
        return track.type() == TrackType.SUBTITLE
                ? track.targetDuration()
                : media().mapToInt(TrackTimeline::targetDuration).max().orElse(1);
    }

    public long peakBitRate(TrackTimeline track) {
        return track.peakBitRate(targetDuration(track));
    }

    public Rendition describe(TrackTimeline track, int segments) {
        Size size = track.picture() == null ? null : track.picture().size();
        return new Rendition(
                track.id(),
                track.type(),
                track.codecs(),
                track.copied(),
                size == null ? null : size.width(),
                size == null ? null : size.height(),
                track.sound() == null ? null : track.sound().channels(),
                track.language(),
                peakBitRate(track),
                track.averageBitRate(),
                segments);
    }

    /** Returns the audio that plays unless the viewer chooses other. */
    public Optional<TrackTimeline> mainAudio() {
        List<TrackTimeline> audio = tracks(TrackType.AUDIO);
        return audio.stream()
                .filter(track -> track.labels().preferred())
                .findFirst()
                .or(() -> audio.stream().findFirst());
    }

    /** Returns a name for a player's menu that no other track of the type has. */
    public String menuName(TrackTimeline track) {
        Set<String> taken = new HashSet<>();
        for (TrackTimeline other : tracks(track.type())) {
            String name = plainName(other);
            for (int number = 2; !taken.add(name); number++) {
                name = plainName(other) + " " + number;
            }
            if (other.id().equals(track.id())) {
                return name;
            }
        }
        throw new IllegalArgumentException(track.id() + " is not in the presentation");
    }

    private static String plainName(TrackTimeline track) {
        String title = track.labels().title();
        if (title != null) {
            // A playlist has no way to escape a double quote, and players expand {$name}.
            return title.replace('"', '\'').replace("{$", "{ $");
        }
        String language = track.language();
        if (language != null) {
            return Languages.englishName(language);
        }
        return track.type() == TrackType.AUDIO ? "Audio" : "Subtitles";
    }
}
