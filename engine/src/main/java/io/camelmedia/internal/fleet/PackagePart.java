package io.camelmedia.internal.fleet;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share of a distributed output.
 *
 * @param layout with only the tracks that it makes; or null if it is the only part, and finds them out itself
 * @param end where the video that other parts make ends, in the packets' time
 */
public record PackagePart(
        String edition,
        @JsonProperty("outline") @Nullable TrackLayout layout,
        @JsonProperty("sequel") SegmentRange range,
        long end) {
    /** What a part has put in the sink. */
    public record StoredTracks(
            @JsonProperty("outline") TrackLayout layout,
            List<TrackTimeline> tracks,
            int files,
            long bytes,
            long damagedPackets) {}

    /** Returns the path in the sink of the note that a part is complete. */
    public String receipt(boolean flat, String name, int number) {
        return String.format(Locale.ROOT, "%s%s/parts/%05d.json", flat ? "" : name + "/", edition, number);
    }
}
