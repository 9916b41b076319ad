package io.camelmedia.internal.process;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.select.TrackSelection;
import io.camelmedia.internal.stream.OutputNeeds;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Probe;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The tracks that a route wants of a live stream. A period may have other tracks than the one that the route saw, so they are found
 * again by their ids.
 *
 * @param ids those that {@code select} chose, or null if the route left the choice to us
 */
record TrackChoice(@Nullable List<String> ids) {
    static TrackChoice of(StreamPlan plan, OutputNeeds needs) {
        return new TrackChoice(
                plan.selected() == null
                        ? null
                        : plan.streams().stream()
                                .filter(stream -> needs.takes(stream.type()))
                                .map(plan.input().probe()::id)
                                .toList());
    }

    List<OutputTrack> in(Period period, OutputNeeds needs) {
        Probe probe = period.probe();
        List<StreamInfo> streams = ids != null
                ? ids.stream()
                        .flatMap(id -> probe.streams().stream()
                                .filter(stream -> probe.id(stream).equals(id)))
                        .toList()
                : period.ladder() && needs.adaptive() ? probe.streams() : TrackSelection.usual(probe.streams());
        return streams.stream()
                .filter(stream -> needs.takes(stream.type()))
                .map(stream -> period.tracks().get(stream.index()))
                .toList();
    }

    /** Returns a period's tracks, less the lower rungs of a ladder. */
    static List<OutputTrack> firstRung(Period period) {
        return period.tracks().stream()
                .filter(track -> !period.ladder()
                        || track.type() != TrackType.VIDEO
                        || track.source().index() == 0)
                .toList();
    }
}
