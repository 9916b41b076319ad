package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.output.dash.DashWriter;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.encryption.KeyRing;
import io.camelmedia.internal.output.hls.HlsWriter;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.LiveParts;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.LiveState;
import io.camelmedia.internal.output.presentation.LiveWindow;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.TrackSet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.LiveEdge;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.Ending;
import io.camelmedia.internal.stream.fanout.Statistics;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes a live stream's rows and parts from its backlog to the sink, on one thread. A row gets its number only here, so
 * one that was lost leaves a discontinuity and no hole. The order is segments, state, playlists, MPD, master.
 */
final class WindowUpdater {
    /** How far a bit rate may rise over what the master says before that is written again. */
    private static final double BANDWIDTH_SLACK = 1.1;

    private static final long CATCH_UP_MILLIS = 1_000;

    private final PackageSpec spec;
    private final LiveSpec live;
    private final String name;
    private final Backlog backlog;
    private final Job job;
    private final LiveStore store;
    private final LiveCheckpoint checkpoint;
    private final SegmentExpiry sweeper;
    private final LiveWindow window;
    private final LiveParts parts = new LiveParts();
    private final String keyTag = LiveWindow.randomWord();
    private final @Nullable KeyRing keys;
    private final Map<String, Long> inMaster = new HashMap<>();
    /** The parts of the first row after a break, which wait for its header. hls.js would skip a row with none that follows rows with some. */
    private final List<Backlog.Part> early = new ArrayList<>();

    private LiveState.@Nullable Period period;
    private long nextSerial = -1;
    private long announcedAt;
    private long duration;
    private int rows;
    private volatile long listed;

    WindowUpdater(
            PackageSpec spec,
            LiveSpec live,
            Packager.Destination destination,
            Backlog backlog,
            Statistics statistics,
            Job job) {
        this.spec = spec;
        this.live = live;
        this.name = destination.name();
        this.backlog = backlog;
        this.job = job;
        window = new LiveWindow(spec, live);
        store = new LiveStore(destination, layout().folder(), statistics, job, () -> backlog.endedFor(live.patience()));
        checkpoint = new LiveCheckpoint(destination.sink(), store, live.stateFolder(), job);
        sweeper = new SegmentExpiry(store, job);
        keys = spec.encryption() instanceof Encryption.Aes128 aes
                ? new KeyRing(
                        aes,
                        KeyRing.newSeed(),
                        (number, key) -> store.put(
                                store.file(keyPath(number), "application/octet-stream", OutputFile.SECRET),
                                Payload.inMemory(key)))
                : null;
    }

    Layout layout() {
        return new Layout(spec.flat() ? "" : name + "/", window.edition(), spec.baseUrl());
    }

    /** Each run has keys of its own. */
    private String keyPath(int number) {
        return window.edition() + "/" + keyTag + "-" + number + ".key";
    }

    /** Runs until the backlog has ended and is empty. */
    void run() {
        checkpoint.restore(window, System.currentTimeMillis());
        while (!backlog.endedFor(Duration.ZERO) || !backlog.isEmpty()) {
            job.check();
            try (Backlog.Item item = backlog.poll()) {
                if (item instanceof Backlog.Row row) {
                    publish(row);
                } else if (item instanceof Backlog.Part part) {
                    publish(part);
                }
            } catch (InterruptedException e) {
                job.abort();
            }
            if (backlog.isEmpty()) {
                sweeper.sweep(window.expiring(), System.currentTimeMillis());
            }
        }
    }

    private void publish(Backlog.Part part) {
        if (period != null && part.serial() == nextSerial) {
            String id = store(period, part);
            putPlaylist(presentation(System.currentTimeMillis()), id);
        } else if (period != null) {
            if (!early.isEmpty() && early.get(0).serial() != part.serial()) {
                dropEarly();
            }
            early.add(part.copy());
        }
    }

    private void dropEarly() {
        early.forEach(Backlog.Part::close);
        early.clear();
    }

    /** Stores a part of the next row, and returns its rendition. */
    private String store(LiveState.Period of, Backlog.Part part) {
        LiveState.Track track = of.tracks().get(part.track());
        store.put(media(track, parts.nextFile(track.id())), part.payload());
        parts.add(window.nextNumber(), track.id(), part.duration(), part.independent());
        return track.id();
    }

    private void publish(Backlog.Row row) {
        List<Runnable> uploads = new ArrayList<>();
        LiveState.Period current = period != null && row.serial() == nextSerial ? period : open(row, uploads);
        early.stream().filter(part -> part.serial() == row.serial()).forEach(part -> store(current, part));
        dropEarly();
        int number = window.nextNumber();
        LiveState.Row entry = new LiveState.Row(
                number,
                spec.encryption() instanceof Encryption.Aes128 aes ? keyPath(aes.keyOf(number)) : null,
                row.cells().stream().map(Backlog.Cell::segment).toList());
        try (Resources encrypted = new Resources()) {
            for (int i = 0; i < row.cells().size(); i++) {
                Payload clear = row.cells().get(i).payload();
                if (clear != null) {
                    Payload payload = keys == null
                            ? clear
                            : encrypted.own(Payload.spooled(keys.encryptInTurn(number, clear.bytes())));
                    OutputFile file = media(current.tracks().get(i), current.segment(entry, spec.segmentFormat()));
                    uploads.add(() -> store.put(file, payload));
                }
            }
            store.together(uploads);
        }
        long now = System.currentTimeMillis();
        window.add(current, entry, row.targetDuration(), now);
        parts.noteTarget(row.partTarget());
        period = current;
        nextSerial = row.serial() + 1;
        duration += current.duration(entry);
        rows++;
        listed = window.duration();
        // While it catches up, segments matter more than a manifest for each.
        if (backlog.isEmpty() || parts.target() > 0 || now - announcedAt >= CATCH_UP_MILLIS) {
            announce();
        }
        parts.retire(number).forEach(path -> store.delete(window.edition() + "/" + path, job));
    }

    private LiveState.Period open(Backlog.Row row, List<Runnable> uploads) {
        List<LiveState.Track> tracks = new ArrayList<>();
        for (int i = 0; i < row.cells().size(); i++) {
            TrackTimeline track = row.renditions().get(i).track();
            Segment first = row.cells().get(i).segment();
            tracks.add(LiveState.Track.of(
                    track, Math.max(1, Math.round(BANDWIDTH_SLACK * 8 * first.bytes() / track.seconds(first)))));
        }
        LiveState.Period opened = window.newPeriod(
                List.copyOf(tracks),
                row.wallClock() / Time.MILLISECOND,
                tracks.get(0).timeBase().toMicros(row.cells().get(0).segment().start()));
        for (int i = 0; i < tracks.size(); i++) {
            ByteBuffer header = row.renditions().get(i).header();
            OutputFile file = media(tracks.get(i), opened.header());
            if (header != null) {
                uploads.add(() -> store.put(file, Payload.inMemory(header)));
            }
        }
        inMaster.clear();
        parts.breakOff();
        return opened;
    }

    private OutputFile media(LiveState.Track track, String file) {
        return store.file(
                layout().inRendition(track.id(), file),
                spec.segmentFormat().contentType(track.type()),
                OutputFile.IMMUTABLE);
    }

    private void announce() {
        announcedAt = System.currentTimeMillis();
        checkpoint.save(window.state(announcedAt));
        Presentation presentation = presentation(announcedAt);
        List<Runnable> manifests = new ArrayList<>();
        if (spec.hls()) {
            window.newest().tracks().forEach(track -> manifests.add(() -> putPlaylist(presentation, track.id())));
        }
        if (spec.dash()) {
            manifests.add(() -> store.put(manifest(Layout.MPD, DashWriter.CONTENT_TYPE), DashWriter.mpd(presentation)));
        }
        store.together(manifests);
        TrackSet recent = presentation.tracks();
        if (spec.hls()
                && recent.all().stream()
                        .anyMatch(track ->
                                recent.peakBitRate(track) > BANDWIDTH_SLACK * inMaster.getOrDefault(track.id(), -1L))) {
            store.put(manifest(Layout.MASTER, HlsWriter.CONTENT_TYPE), HlsWriter.master(presentation));
            recent.all().forEach(track -> inMaster.put(track.id(), recent.peakBitRate(track)));
        }
    }

    private Presentation presentation(long now) {
        return window.presentation(layout(), parts, now);
    }

    private void putPlaylist(Presentation presentation, String id) {
        Layout layout = layout();
        String hint = parts.target() > 0 && !presentation.window().ended()
                ? layout.folder() + layout.inRendition(id, parts.nextFile(id))
                : null;
        LiveEdge edge = new LiveEdge(
                presentation.nextNumber() - 1L,
                presentation.window().parts().of(presentation.nextNumber(), id).size(),
                hint,
                presentation.targetDuration(id),
                presentation.window().ended());
        store.put(
                manifest(layout.inRendition(id, Layout.PLAYLIST), HlsWriter.CONTENT_TYPE)
                        .at(edge),
                HlsWriter.media(presentation, id));
    }

    /** A cache may keep a manifest for half a segment at most. */
    private OutputFile manifest(String path, String contentType) {
        return store.file(
                path,
                contentType,
                live.partDuration() == 0 && spec.segmentDuration() >= 2 * Time.SECOND
                        ? OutputFile.LIVE
                        : OutputFile.UNCACHED);
    }

    /** Returns the playing time that is listed, in microseconds. Any thread may ask. */
    long listed() {
        return listed;
    }

    /** Writes the last manifests, once {@link #run} has returned. */
    PackageResult finish(Ending ending, Scheduler timer) {
        if (period == null) {
            return new PackageResult(name, null, null, 0, List.of(), 0, 0, 0);
        }
        if (ending == Ending.COMPLETE) {
            window.end();
            announce();
        }
        sweeper.sweepLater(window.expiring(), timer, System.currentTimeMillis());
        TrackSet recent = presentation(System.currentTimeMillis()).tracks();
        String folder = layout().folder();
        return new PackageResult(
                name,
                spec.hls() ? folder + Layout.MASTER : null,
                spec.dash() ? folder + Layout.MPD : null,
                Time.seconds(duration),
                recent.all().stream().map(track -> recent.describe(track, rows)).toList(),
                store.files(),
                store.bytes(),
                0);
    }

    /**
     * Has the last parts deleted once no playlist that lists them is served, however {@link #run} ended. They are not in
     * the state, so a job that takes over the name would never delete them.
     */
    void leaveParts(Scheduler timer) {
        dropEarly();
        long now = System.currentTimeMillis();
        sweeper.sweepLater(
                parts.remaining().stream()
                        .map(path ->
                                new LiveState.Expiry(window.edition() + "/" + path, now + Sink.AFTERLIFE.toMillis()))
                        .toList(),
                timer,
                now);
    }
}
