package io.camelmedia.internal.fleet;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.output.packaging.OnDemandPackage;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.packaging.TrackLayout;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.stream.TrackRange;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file's package that keeps a {@link Checkpoint}, and goes on from what an earlier run left in the sink. */
public final class ResumablePackage extends OnDemandPackage {
    private static final Logger LOG = LoggerFactory.getLogger(ResumablePackage.class);

    private final Job job;
    private final String identity;
    private final Checkpoint checkpoint;
    private final @Nullable TrackLayout earlier;

    /**
     * Claims the name, and reads its checkpoint.
     *
     * @param fingerprint text that changes whenever the packets would
     * @param folder where checkpoints are kept
     */
    public ResumablePackage(
            PackageSpec spec,
            Packager.Destination destination,
            MediaInfo source,
            String fingerprint,
            Path folder,
            Job job) {
        super(spec, destination, source, fingerprint, job);
        this.job = job;
        Sink keySink = destination.keySink();
        identity = Digests.of(Layout.identity(spec, fingerprint) + (keySink == null ? "" : keySink.place()));
        try {
            checkpoint = new Checkpoint(
                    folder, destination.sink().place() + publisher().layout().folder(), identity);
            earlier = resume(destination, spec.segmentFormat());
        } catch (RuntimeException e) {
            super.close();
            throw e;
        }
    }

    private @Nullable TrackLayout resume(Packager.Destination destination, SegmentFormat format) {
        Checkpoint.Head head = checkpoint.head();
        if (head == null) {
            checkpoint.discard();
            return null;
        }
        List<StoredSegment> segments = head.layout().tracks().stream()
                .flatMap(track -> checkpoint.stored(track.id()).stream())
                .toList();
        // Somebody may have cleared the failed job's files away.
        StoredSegment sample = Collections.min(
                segments, Comparator.comparingLong(stored -> stored.segment().bytes()));
        Layout layout = publisher().layout().in(head.edition());
        String path = layout.folder() + layout.inRendition(sample.track(), Layout.segment(sample.number(), format));
        Sink sink = destination.sink();
        if ((sink.kind().durable() || sink.kind().local())
                && sink.read(new OutputFile(destination.name(), path, "", ""), job)
                        .isEmpty()) {
            LOG.warn(
                    "{}: starting afresh, because {} of its checkpoint cannot be read back from the sink",
                    job.label(),
                    path);
            checkpoint.discard();
            return null;
        }
        LOG.info("{}: resuming from its checkpoint, with {} segments in the sink", job.label(), segments.size());
        publisher().resume(head.edition(), head.seed());
        return head.layout();
    }

    @Override
    public List<TrackRange> remainder() {
        return earlier == null
                ? List.of()
                : earlier.tracks().stream()
                        .map(track -> checkpoint.stored(track.id()))
                        .map(done -> done.isEmpty()
                                ? TrackRange.ALL
                                : new TrackRange(
                                        done.get(done.size() - 1).span().until(), Time.NEVER))
                        .toList();
    }

    @Override
    public TrackLayout agree(TrackLayout own) {
        TrackLayout agreed = earlier == null ? own : earlier;
        if (!agreed.fits(own)) {
            checkpoint.discard();
            throw new MediaException(
                    job.label()
                            + " was begun with other encoders than this machine's, so its checkpoint was dropped; run it again");
        }
        checkpoint.begin(new Checkpoint.Head(
                Checkpoint.VERSION,
                identity,
                publisher().layout().edition(),
                publisher().keySeed(),
                agreed));
        return agreed;
    }

    @Override
    public SegmentRange range(String id) {
        List<StoredSegment> done = checkpoint.stored(id);
        return done.isEmpty()
                ? SegmentRange.WHOLE
                : new SegmentRange(done.size(), done.get(0).span().from(), Time.NEVER);
    }

    @Override
    public void stored(String id, Segmenter.Cut cut) {
        // A run that resumes must have something of each track to make.
        if (!cut.last()) {
            checkpoint.add(new StoredSegment(id, cut.number(), cut.span(), cut.segment(), cut.keyframes()));
        }
    }

    @Override
    public PackageResult finish(TrackLayout layout, List<TrackTimeline> tracks, long damagedPackets) {
        PackageResult result =
                super.finish(layout, tracks.stream().map(this::join).toList(), damagedPackets);
        checkpoint.discard();
        return result;
    }

    private TrackTimeline join(TrackTimeline made) {
        List<StoredSegment> done = checkpoint.stored(made.id());
        List<Segment> segments = done.stream().map(StoredSegment::segment).toList();
        publisher()
                .count(
                        segments.size(),
                        segments.stream().mapToLong(Segment::bytes).sum());
        return made.after(
                segments,
                done.stream().flatMap(stored -> stored.keyframes().stream()).toList());
    }

    @Override
    public void close() {
        // The checkpoint outlasts the uploads, so that it notes each that still succeeds, and the name outlasts both.
        try (checkpoint) {
            publisher().close();
        } finally {
            super.close();
        }
    }
}
