package io.camelmedia.internal.output.dash;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.LiveState;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Presentation;
import io.lindstrom.mpd.data.MPD;
import io.lindstrom.mpd.data.PresentationType;
import io.lindstrom.mpd.data.UTCTiming;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Renders a live stream's MPD: dynamic while it runs, and static with the same timeline once it has ended. */
public record LiveMpd(LiveState state, PackageSpec spec, LiveSpec live, Layout layout) {
    private static final int DELAY_TARGETS = 3;

    public String render() {
        List<LiveState.Period> periods = state.periods();
        Duration target = Duration.ofSeconds(state.targetDuration());
        MPD.Builder mpd = MPD.builder()
                .withMinBufferTime(target)
                .withAvailabilityStartTime(date(state.availabilityStart()))
                .withPublishTime(date(state.updated()))
                .withPeriods(IntStream.range(0, periods.size())
                        .mapToObj(i -> period(periods.get(i), state.ended() || i + 1 < periods.size()))
                        .toList());
        if (state.ended()) {
            mpd.withType(PresentationType.STATIC)
                    .withMediaPresentationDuration(
                            Duration.ofMillis(periods.get(periods.size() - 1).end() - state.availabilityStart()));
        } else {
            mpd.withType(PresentationType.DYNAMIC)
                    .withMinimumUpdatePeriod(Time.duration(spec.segmentDuration()))
                    .withSuggestedPresentationDelay(target.multipliedBy(DELAY_TARGETS))
                    .withUtcTimings(UTCTiming.builder()
                            .withSchemeIdUri(
                                    live.utcTimingUrl() == null ? UTCTiming.Type.DIRECT : UTCTiming.Type.HTTP_XSDATE)
                            .withValue(Objects.requireNonNullElse(
                                    live.utcTimingUrl(),
                                    Instant.ofEpochMilli(state.updated()).toString()))
                            .build());
            if (!live.event()) {
                mpd.withTimeShiftBufferDepth(
                        Time.duration(Math.max(live.window(), (DELAY_TARGETS + 1L) * Time.micros(target))));
            }
        }
        return DashManifest.write(mpd, layout);
    }

    private io.lindstrom.mpd.data.Period period(LiveState.Period period, boolean over) {
        Presentation presentation = new Presentation(
                layout, spec.segmentFormat(), spec.encryption(), period.mediaStart(), period.timelines(period.rows()));
        // What a representation states may not change from one update to the next.
        Map<String, Long> bandwidths =
                period.tracks().stream().collect(Collectors.toMap(LiveState.Track::id, LiveState.Track::bandwidth));
        DashManifest sets = new DashManifest(
                presentation,
                period.tag() + "-",
                period.rows().get(0).number(),
                track -> Objects.requireNonNull(bandwidths.get(track.id())));
        return io.lindstrom.mpd.data.Period.builder()
                .withId(Long.toString(period.index()))
                .withStart(Duration.ofMillis(period.wallClock() - state.availabilityStart()))
                .withDuration(over ? Duration.ofMillis(period.end() - period.wallClock()) : null)
                .withAdaptationSets(sets.adaptationSets())
                .build();
    }

    private static OffsetDateTime date(long millis) {
        return Instant.ofEpochMilli(millis).atOffset(ZoneOffset.UTC);
    }
}
