package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Scheduler;
import io.camelmedia.internal.output.encryption.Encryption;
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
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.EndReason;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a live stream's rows and parts from its backlog into its window, on one thread. It has them stored, then the state,
 * then the manifests. A row gets its number only here, so one that was lost leaves a discontinuity and no hole.
 */
final class WindowUpdater implements AutoCloseable {
    private static final long CATCH_UP_MILLIS = 1_000;

    private final PackageSpec spec;
    private final String name;
    private final SegmentBacklog backlog;
    private final Job job;
    private final Scheduler timer;
    private final Publisher publisher;
    private final LiveCheckpoint checkpoint;
    private final SegmentExpiry expiry;
    private final LiveWindow window;
    private final LiveParts parts = new LiveParts();
    private final String keyTag = LiveWindow.randomWord();

    /** The parts of the first row after a break, which wait for its init segment. hls.js would skip a row with none that follows rows with some. */
    private final List<SegmentBacklog.Part> early = new ArrayList<>();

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
            SegmentBacklog backlog,
            Scheduler timer,
            Job job) {
        this.spec = spec;
        this.name = destination.name();
        this.backlog = backlog;
        this.timer = timer;
        this.job = job;
        window = new LiveWindow(spec, live);
        publisher = new Publisher(
                spec, destination, Layout.of(name, spec, ""), (layout, key) -> layout.folder() + keyPath(key), job);
        checkpoint = new LiveCheckpoint(destination.sink(), publisher, live.stateFolder(), job);
        expiry = new SegmentExpiry(publisher, job);
    }

    String folder() {
        return publisher.layout().folder();
    }

    /** Each run has keys of its own. */
    private String keyPath(int number) {
        return window.edition() + "/" + keyTag + "-" + number + ".key";
    }

    /** Runs until the backlog has ended and is empty. */
    void run() {
        checkpoint.restore(window, System.currentTimeMillis());
        publisher.resume(window.edition(), null);
        while (!backlog.endedFor(Duration.ZERO) || !backlog.isEmpty()) {
            job.check();
            try (SegmentBacklog.Item item = backlog.poll()) {
                if (item instanceof SegmentBacklog.Row row) {
                    publish(row);
                } else if (item instanceof SegmentBacklog.Part part) {
                    publish(part);
                }
            } catch (InterruptedException e) {
                job.abort();
            }
            if (backlog.isEmpty()) {
                expiry.sweep(window.expiring(), System.currentTimeMillis());
            }
        }
    }

    private void publish(SegmentBacklog.Part part) {
        if (period != null && part.serial() == nextSerial) {
            String id = store(period, part);
            publisher.storePlaylist(presentation(System.currentTimeMillis()), id);
        } else if (period != null) {
            if (!early.isEmpty() && early.get(0).serial() != part.serial()) {
                dropEarly();
            }
            early.add(part.copy());
        }
    }

    private void dropEarly() {
        early.forEach(SegmentBacklog.Part::close);
        early.clear();
    }

    /** Stores a part of the next row, and returns its rendition. */
    private String store(LiveState.Period of, SegmentBacklog.Part part) {
        LiveState.Track track = of.tracks().get(part.track());
        publisher.send(media(track, parts.nextFile(track.id())), part.payload());
        publisher.await();
        parts.add(window.nextNumber(), track.id(), part.duration(), part.independent());
        return track.id();
    }

    private void publish(SegmentBacklog.Row row) {
        LiveState.Period current = period != null && row.serial() == nextSerial ? period : open(row);
        early.stream().filter(part -> part.serial() == row.serial()).forEach(part -> store(current, part));
        dropEarly();
        int number = window.nextNumber();
        LiveState.Row entry = new LiveState.Row(
                number,
                spec.encryption() instanceof Encryption.Aes128 aes ? keyPath(aes.keyOf(number)) : null,
                row.cells().stream().map(SegmentBacklog.TrackSegment::segment).toList());
        for (int i = 0; i < row.cells().size(); i++) {
            Payload clear = row.cells().get(i).payload();
            if (clear != null) {
                OutputFile file = media(current.tracks().get(i), current.segment(entry, spec.segmentFormat()));
                publisher.sendSegment(file, number, clear);
            }
        }
        publisher.await();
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
        parts.retire(number).forEach(path -> publisher.delete(window.edition() + "/" + path, job));
    }

    private LiveState.Period open(SegmentBacklog.Row row) {
        List<LiveState.Track> tracks = new ArrayList<>();
        for (int i = 0; i < row.cells().size(); i++) {
            TrackTimeline track = row.renditions().get(i).track();
            Segment first = row.cells().get(i).segment();
            tracks.add(LiveState.Track.of(
                    track,
                    Math.max(1, Math.round(Publisher.BANDWIDTH_SLACK * 8 * first.bytes() / track.seconds(first)))));
        }
        LiveState.Period opened = window.newPeriod(
                List.copyOf(tracks),
                row.wallClock() / Time.MILLISECOND,
                tracks.get(0).timeBase().toMicros(row.cells().get(0).segment().start()));
        for (int i = 0; i < tracks.size(); i++) {
            ByteBuffer init = row.renditions().get(i).init();
            if (init != null) {
                publisher.send(media(tracks.get(i), opened.initSegment()), Payload.inMemory(init));
            }
        }
        parts.breakOff();
        return opened;
    }

    private OutputFile media(LiveState.Track track, String file) {
        return publisher.media(track.id(), track.type(), file);
    }

    private void announce() {
        announcedAt = System.currentTimeMillis();
        checkpoint.save(window.state(announcedAt));
        publisher.storeManifests(presentation(announcedAt), null);
    }

    private Presentation presentation(long now) {
        return window.presentation(publisher.layout(), parts, now);
    }

    /** Returns the playing time that is listed, in microseconds. Any thread may ask. */
    long listed() {
        return listed;
    }

    /** Writes the last manifests, once {@link #run} has returned. */
    PackageResult finish(EndReason ending) {
        if (period == null) {
            return new PackageResult(name, null, null, 0, List.of(), 0, 0, 0);
        }
        if (ending == EndReason.COMPLETE) {
            window.end();
            announce();
        }
        expiry.sweepLater(window.expiring(), timer, System.currentTimeMillis());
        TrackSet recent = presentation(System.currentTimeMillis()).tracks();
        return publisher.result(
                duration,
                recent.all().stream().map(track -> recent.describe(track, rows)).toList(),
                0);
    }

    /**
     * Has the last parts deleted once no playlist that lists them is served, however {@link #run} ended. They are not in
     * the state, so a job that takes over the name would never delete them.
     */
    @Override
    public void close() {
        publisher.close();
        dropEarly();
        long now = System.currentTimeMillis();
        expiry.sweepLater(
                parts.remaining().stream()
                        .map(path ->
                                new LiveState.Expiry(window.edition() + "/" + path, now + Sink.AFTERLIFE.toMillis()))
                        .toList(),
                timer,
                now);
    }
}
