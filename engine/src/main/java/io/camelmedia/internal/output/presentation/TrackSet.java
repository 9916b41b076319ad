package io.camelmedia.internal.output.presentation;

import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Languages;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The tracks of one period, and what manifests say of a track that depends on the others. */
public record TrackSet(List<TrackTimeline> all) {
    public TrackSet {
        all = List.copyOf(all);
    }

    public List<TrackTimeline> of(TrackType type) {
        return all.stream().filter(track -> track.type() == type).toList();
    }

    public Optional<TrackTimeline> find(String id) {
        return all.stream().filter(track -> track.id().equals(id)).findFirst();
    }

    Stream<TrackTimeline> media() {
        return all.stream().filter(track -> track.type() != TrackType.SUBTITLE);
    }

    /** RFC 8216, 6.2.4: one for all video and audio playlists; subtitles on demand may have their own. */
    int targetDuration(TrackTimeline track) {
        return track.type() == TrackType.SUBTITLE
                ? track.targetDuration()
                : media().mapToInt(TrackTimeline::targetDuration).max().orElse(1);
    }

    public long peakBitRate(TrackTimeline track) {
        return track.peakBitRate(targetDuration(track));
    }

    public Rendition describe(TrackTimeline track, int segments) {
        Size size = track.video() == null ? null : track.video().size();
        return new Rendition(
                track.id(),
                track.type(),
                track.codecs(),
                track.copied(),
                size == null ? null : size.width(),
                size == null ? null : size.height(),
                track.audio() == null ? null : track.audio().channels(),
                track.language(),
                peakBitRate(track),
                track.averageBitRate(),
                segments);
    }

    /** Returns the audio that plays unless the viewer chooses other. */
    public Optional<TrackTimeline> mainAudio() {
        List<TrackTimeline> audio = of(TrackType.AUDIO);
        return audio.stream()
                .filter(track -> track.labels().preferred())
                .findFirst()
                .or(() -> audio.stream().findFirst());
    }

    /** Returns a name for a player's menu that no other track of the type has. It is the same in HLS and DASH. */
    public String menuName(TrackTimeline track) {
        Set<String> taken = new HashSet<>();
        for (TrackTimeline other : of(track.type())) {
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
            // A playlist has no way to escape a double quote or a control character, and players expand {$name}.
            return title.replace('"', '\'').replaceAll("\\p{Cc}", " ").replace("{$", "{ $");
        }
        String language = track.language();
        if (language != null) {
            return Languages.englishName(language);
        }
        return track.type() == TrackType.AUDIO ? "Audio" : "Subtitles";
    }
}
