package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.encryption.KeyRing;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.SegmentRange;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.internal.output.sink.Uploader;
import io.camelmedia.internal.stream.InputMark;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.Span;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The terminal of {@code ffmpeg:package}. With a checkpoint, it goes on from what an earlier run left in the sink. */
public final class Packager implements Output<PackageResult> {
    private static final Logger LOG = LoggerFactory.getLogger(Packager.class);

    private final PackageSpec spec;
    private final Job job;
    private final Resources resources = new Resources();
    private final String identity;
    private final String seed;
    private final @Nullable Checkpoint checkpoint;
    private final Manifests manifests;
    private final Renditions renditions;
    private @Nullable TrackLayout outline;

    /**
     * Where a job's files go, and how many at once.
     *
     * @param namedAfter the input's path, if the name was derived from it
     */
    public record Destination(
            Sink sink,
            @Nullable Sink keySink,
            String name,
            int parallelUploads,
            @Nullable InputPath namedAfter) {
        public Destination(Sink sink, @Nullable Sink keySink, String name, int parallelUploads) {
            this(sink, keySink, name, parallelUploads, null);
        }

        @Nullable
        InputMark mark() {
            return namedAfter == null ? null : namedAfter.mark();
        }

        Sink.Claim claim(String folder, Job job) {
            Names.require(name, job.label());
            return sink.claim(folder, name);
        }
    }

    /**
     * Claims the name.
     *
     * @param fingerprint text that changes whenever the packets would
     * @param checkpoints the folder of checkpoints, or null to keep none
     */
    public Packager(
            PackageSpec spec,
            Destination destination,
            MediaInfo source,
            String fingerprint,
            @Nullable Path checkpoints,
            Job job) {
        this.spec = spec;
        this.job = job;
        identity = Digests.of(
                Layout.identity(spec, fingerprint) + (destination.keySink == null ? "" : destination.keySink.place()));
        Layout fresh = Layout.of(destination.name, spec, fingerprint);
        resources.own(destination.claim(fresh.folder(), job));
        try {
            checkpoint = checkpoints == null
                    ? null
                    : resources.own(new Checkpoint(checkpoints, destination.sink.place() + fresh.folder(), identity));
            Checkpoint.Head earlier = checkpoint == null ? null : resume(checkpoint, destination, fresh);
            outline = earlier == null ? null : earlier.outline();
            seed = earlier == null || earlier.seed() == null ? KeyRing.newSeed() : earlier.seed();
            Layout layout = earlier == null ? fresh : fresh.in(earlier.edition());
            Uploader uploader = resources.own(new Uploader(destination.sink, job, destination.parallelUploads));
            manifests = new Manifests(
                    spec,
                    new Publisher(destination.name, layout, uploader, keys(destination, layout)),
                    source,
                    destination.mark(),
                    job.label());
            renditions = resources.own(
                    new Renditions(spec, manifests.publisher(), checkpoint == null ? segment -> {} : checkpoint::add));
        } catch (RuntimeException e) {
            resources.close();
            throw e;
        }
    }

    private @Nullable KeyRing keys(Destination destination, Layout layout) {
        return spec.encryption() instanceof Encryption.Aes128 aes
                ? new KeyRing(
                        aes,
                        seed,
                        (number, key) -> Objects.requireNonNull(destination.keySink)
                                .put(
                                        new OutputFile(
                                                destination.name,
                                                layout.key(number),
                                                "application/octet-stream",
                                                OutputFile.SECRET),
                                        Payload.inMemory(key),
                                        job))
                : null;
    }

    private Checkpoint.@Nullable Head resume(Checkpoint kept, Destination destination, Layout fresh) {
        Checkpoint.Head head = kept.head();
        if (head == null) {
            kept.discard();
            return null;
        }
        List<StoredSegment> segments = head.outline().tracks().stream()
                .flatMap(track -> kept.stored(track.id()).stream())
                .toList();
        // Somebody may have cleared the failed job's files away.
        StoredSegment sample = Collections.min(
                segments, Comparator.comparingLong(stored -> stored.segment().bytes()));
        String path = fresh.folder()
                + fresh.in(head.edition())
                        .inRendition(sample.track(), Layout.segment(sample.number(), spec.segmentFormat()));
        Sink sink = destination.sink;
        if ((sink.kind().durable() || sink.kind().local())
                && sink.read(new OutputFile(destination.name, path, "", ""), job)
                        .isEmpty()) {
            LOG.warn(
                    "{}: starting afresh, because {} of its checkpoint cannot be read back from the sink",
                    job.label(),
                    path);
            kept.discard();
            return null;
        }
        LOG.info("{}: resuming from its checkpoint, with {} segments in the sink", job.label(), segments.size());
        return head;
    }

    private List<StoredSegment> stored(String track) {
        return checkpoint == null ? List.of() : checkpoint.stored(track);
    }

    /** Returns what is left to make of each track. It is empty unless the job resumes. */
    public List<Span> remainder() {
        return outline == null
                ? List.of()
                : outline.tracks().stream()
                        .map(track -> stored(track.id()))
                        .map(done -> done.isEmpty()
                                ? Span.ALL
                                : new Span(done.get(done.size() - 1).span().until(), Time.NEVER))
                        .toList();
    }

    @Override
    public SupportedCodecs codecs() {
        return spec;
    }

    @Override
    public void begin(Period period) {
        List<OutputTrack> tracks = period.tracks();
        LeadIn leadIn = period.leadIn();
        TrackLayout agreed = outline == null ? TrackLayout.of(tracks, leadIn) : outline;
        outline = agreed;
        Manifests.warn(job.label(), tracks, agreed.leadIn());
        if (checkpoint != null) {
            if (!agreed.fits(tracks)) {
                checkpoint.discard();
                throw new MediaException(
                        job.label()
                                + " was begun with other encoders than this machine's, so its checkpoint was dropped; run it again");
            }
            checkpoint.begin(new Checkpoint.Head(
                    Checkpoint.VERSION,
                    identity,
                    manifests.publisher().layout().edition(),
                    spec.encryption() instanceof Encryption.Aes128 ? seed : null,
                    agreed));
        }
        renditions.start(tracks, agreed, track -> {
            List<StoredSegment> done = stored(agreed.tracks().get(track).id());
            return done.isEmpty()
                    ? SegmentRange.WHOLE
                    : new SegmentRange(done.size(), done.get(0).span().from(), Time.NEVER);
        });
    }

    @Override
    public void write(int track, Packet packet) {
        renditions.write(track, packet);
    }

    @Override
    public PackageResult finish(StreamEnd end) {
        TrackLayout agreed = Objects.requireNonNull(outline);
        List<TrackTimeline> tracks = new ArrayList<>();
        for (TrackTimeline made : renditions.finish(agreed.start(spec.segmentFormat()))) {
            List<Segment> earlier =
                    stored(made.id()).stream().map(StoredSegment::segment).toList();
            manifests
                    .publisher()
                    .uploader()
                    .count(
                            earlier.size(),
                            earlier.stream().mapToLong(Segment::bytes).sum());
            tracks.add(made.after(
                    earlier,
                    stored(made.id()).stream()
                            .flatMap(stored -> stored.keyframes().stream())
                            .toList()));
        }
        PackageResult result = manifests.publish(agreed, tracks, end.damagedPackets());
        if (checkpoint != null) {
            checkpoint.discard();
        }
        return result;
    }

    @Override
    public void close() {
        resources.close();
    }
}
