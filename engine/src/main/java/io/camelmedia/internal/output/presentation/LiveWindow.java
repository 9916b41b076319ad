package io.camelmedia.internal.output.presentation;

import io.camelmedia.internal.base.Time;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;

/** The segments that a live stream's manifests list, and the files that wait to be deleted. It does no I/O, and is given the time. */
public final class LiveWindow {
    /** RFC 8216, 6.2.2: a playlist that drops segments keeps at least three target durations. */
    private static final int LEAST_TARGETS = 3;

    private final PackageSpec spec;
    private final LiveSpec live;
    private final List<LiveState.Period> periods = new ArrayList<>();
    private final List<LiveState.Expiry> expiring = new ArrayList<>();
    private String edition;
    private long availabilityStart;
    private int targetDuration;
    private int nextNumber = 1;
    private long nextPeriod;
    private boolean ended;

    public LiveWindow(PackageSpec spec, LiveSpec live) {
        this.spec = spec;
        this.live = live;
        edition = randomWord();
    }

    public static String randomWord() {
        return UUID.randomUUID().toString().substring(0, 8);
    }

    private String settings() {
        return String.join(
                " ",
                spec.segmentFormat().extension,
                spec.encryption().method(),
                live.event() ? "event" : "window",
                live.partDuration() > 0 ? "parts" : "whole",
                Time.text(spec.segmentDuration()));
    }

    /**
     * Goes on from a stored state. A stream that had ended, or had other settings, gives way to a new edition.
     *
     * @param filesKept whether the sink still has the state's files
     */
    public void resume(LiveState state, boolean filesKept, long now) {
        // Parts of the next segment may have been listed, and its number must not come to mean another.
        nextNumber = state.nextNumber() + (filesKept ? 0 : 1);
        nextPeriod = state.nextPeriod();
        expiring.addAll(filesKept ? state.expiring() : List.of());
        if (!state.ended() && settings().equals(state.settings())) {
            edition = state.edition();
            availabilityStart = state.availabilityStart();
            targetDuration = state.targetDuration();
            periods.addAll(filesKept ? state.periods() : List.of());
        } else if (filesKept && String.valueOf(state.settings()).contains(" window ")) {
            SegmentFormat format = state.settings().startsWith("ts ") ? SegmentFormat.TS : SegmentFormat.CMAF;
            long due = now
                    + state.periods().stream().mapToLong(LiveWindow::duration).sum() / Time.MILLISECOND
                    + 1000L * state.targetDuration();
            Set<String> files = new LinkedHashSet<>();
            for (LiveState.Period period : state.periods()) {
                period.rows().forEach(row -> files.addAll(files(state.edition(), period, period.segment(row, format))));
                period.rows().stream()
                        .map(LiveState.Row::key)
                        .filter(Objects::nonNull)
                        .forEach(files::add);
                files.addAll(
                        format == SegmentFormat.CMAF
                                ? files(state.edition(), period, period.initSegment())
                                : List.of());
                files.addAll(files(state.edition(), period, Layout.PLAYLIST));
            }
            files.forEach(file -> expire(file, due));
        }
    }

    private static List<String> files(String edition, LiveState.Period period, String file) {
        return period.tracks().stream()
                .map(track -> edition + "/" + track.id() + "/" + file)
                .toList();
    }

    private static long duration(LiveState.Period period) {
        return period.rows().stream().mapToLong(period::duration).sum();
    }

    /** Returns a period for what follows a break. It never begins before the last one ends. */
    public LiveState.Period newPeriod(List<LiveState.Track> tracks, long wallClock, long mediaStart) {
        long start = Math.max(wallClock, periods.isEmpty() ? availabilityStart : newest().end());
        availabilityStart = availabilityStart == 0 ? start : availabilityStart;
        return new LiveState.Period(nextPeriod++, randomWord(), start, mediaStart, tracks, new ArrayList<>());
    }

    /** Lists a row that is stored, and lets go of those that have left the window. */
    public void add(LiveState.Period period, LiveState.Row row, int target, long now) {
        if (period.rows().isEmpty()) {
            periods.add(period);
        }
        period.rows().add(row);
        nextNumber = row.number() + 1;
        // Only a stream whose frames are seconds apart can have a segment that overruns its target.
        targetDuration = Math.max(
                Math.max(targetDuration, target),
                period.timelines(List.of(row)).stream()
                        .mapToInt(TrackTimeline::targetDuration)
                        .max()
                        .orElse(1));
        long listed = duration();
        long least = Math.max(live.window(), Time.SECOND * LEAST_TARGETS * targetDuration);
        for (long left = listed - oldestDuration(); left >= least; left -= oldestDuration()) {
            // RFC 8216, 6.2.2: it stays for its own duration, and that of the longest playlist that listed it.
            removeOldest(now + (oldestDuration() + listed) / Time.MILLISECOND);
        }
    }

    private long oldestDuration() {
        return periods.get(0).duration(periods.get(0).rows().get(0));
    }

    private void removeOldest(long due) {
        LiveState.Period period = periods.get(0);
        LiveState.Row row = period.rows().remove(0);
        files(edition, period, period.segment(row, spec.segmentFormat())).forEach(file -> expire(file, due));
        if (period.rows().isEmpty()) {
            periods.remove(0);
            if (spec.segmentFormat() == SegmentFormat.CMAF) {
                files(edition, period, period.initSegment()).forEach(file -> expire(file, due));
            }
        }
        if (row.key() != null && !row.key().equals(periods.get(0).rows().get(0).key())) {
            expire(row.key(), due);
        }
    }

    private void expire(String path, long due) {
        expiring.add(new LiveState.Expiry(path, due));
    }

    public void end() {
        ended = true;
    }

    /** Returns the list itself, from which the caller removes what it has deleted. */
    public List<LiveState.Expiry> expiring() {
        return expiring;
    }

    public LiveState.Period newest() {
        return periods.get(periods.size() - 1);
    }

    /** Returns the playing time that is listed, in microseconds. */
    public long duration() {
        return periods.stream().mapToLong(LiveWindow::duration).sum();
    }

    public String edition() {
        return edition;
    }

    public int nextNumber() {
        return nextNumber;
    }

    /** Returns what the manifests say now, once a row has been added. Later changes to the window do not reach it. */
    public Presentation presentation(Layout layout, LiveParts parts, long now) {
        Window.Updates updates = new Window.Updates(
                availabilityStart * Time.MILLISECOND,
                now * Time.MILLISECOND,
                spec.segmentDuration(),
                targetDuration,
                live.utcTimingUrl(),
                parts.snapshot());
        return new Presentation(
                layout,
                spec.segmentFormat(),
                spec.encryption(),
                periods.stream()
                        .map(period -> period.listed(availabilityStart, layout.folder()))
                        .toList(),
                new Window(live.window(), ended, updates));
    }

    /** Returns what to store, as a view that is valid until the window changes. */
    public LiveState state(long now) {
        return new LiveState(
                LiveState.VERSION,
                settings(),
                edition,
                now,
                availabilityStart,
                targetDuration,
                nextNumber,
                nextPeriod,
                ended,
                periods,
                expiring);
    }
}
