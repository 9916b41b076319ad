package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.GridCuts;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.output.segments.TrackWriter;
import io.camelmedia.internal.output.segments.WebVttTrack;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the segments of a file's one period as they are cut, waiting while the sink is behind, and lists them at the end. */
final class OnDemandPublication<R> implements Publication<R> {
    private static final Logger LOG = LoggerFactory.getLogger(OnDemandPublication.class);
    private static final Set<String> NOT_IN_CHROMIUM = Set.of("mp3", "ac3", "eac3");

    private final PackageSpec spec;
    private final PackageShare<R> share;
    private final Publisher publisher;
    private final Job job;
    private final List<MediaTrack> media = new ArrayList<>();
    private final List<SubtitleTrack> subtitles = new ArrayList<>();
    private @Nullable TrackLayout layout;

    private record SubtitleTrack(String id, StreamInfo source, WebVttTrack cues) {}

    OnDemandPublication(PackageSpec spec, PackageShare<R> share, Job job) {
        this.spec = spec;
        this.share = share;
        this.job = job;
        publisher = share.publisher();
    }

    @Override
    public boolean live() {
        return false;
    }

    @Override
    public void begin(Period period, Consumer<TrackWriter> writers) {
        warn(period);
        TrackLayout agreed = share.agree(TrackLayout.of(period.tracks(), period.leadIn()));
        layout = agreed;
        for (int i = 0; i < period.tracks().size(); i++) {
            OutputTrack track = period.tracks().get(i);
            String id = agreed.tracks().get(i).id();
            if (track.type() == TrackType.SUBTITLE) {
                WebVttTrack cues = new WebVttTrack(id + " of " + job.label());
                subtitles.add(new SubtitleTrack(id, track.source(), cues));
                writers.accept(cues);
            } else {
                MediaTrack stored = new MediaTrack(id, track, agreed.offset(spec.segmentFormat()));
                media.add(stored);
                writers.accept(stored.segmenter);
            }
        }
    }

    /** Warns of what will not play as the user expects. */
    private void warn(Period period) {
        if (period.leadIn().firstShown() < -Time.MILLISECOND) {
            LOG.warn(
                    "{}: segments cannot hide the first {} that its edit list hides; encode it with ffmpeg:transcode to cut there",
                    job.label(),
                    Time.text(-period.leadIn().firstShown()));
        }
        period.tracks().stream()
                .map(track -> track.parameters().codec())
                .filter(NOT_IN_CHROMIUM::contains)
                .forEach(codec -> LOG.warn(
                        "{}: Chromium-based browsers rarely play {} audio from HLS or DASH; for the web, encode it as AAC with ffmpeg:transcode",
                        job.label(),
                        codec));
    }

    @Override
    public R finish(StreamEnd end) {
        TrackLayout agreed = Objects.requireNonNull(layout);
        List<TrackTimeline> made = new ArrayList<>();
        media.stream().filter(track -> !track.segments.isEmpty()).forEach(track -> made.add(track.timeline()));
        long firstShown = agreed.leadIn().firstShown();
        long othersEnd = agreed.offset(spec.segmentFormat()) + Math.max(firstShown, share.othersEnd());
        // Subtitles are cut to the end of the video and audio.
        long until = made.stream().mapToLong(TrackTimeline::end).reduce(othersEnd, Math::max);
        for (SubtitleTrack track : subtitles) {
            made.add(send(
                    track.id, track.source, track.cues.files(firstShown, agreed.start(spec.segmentFormat()), until)));
        }
        publisher.await();
        return share.finish(agreed, made, end.damagedPackets());
    }

    private TrackTimeline send(String id, StreamInfo source, WebVttTrack.Files files) {
        Segment whole = new Segment(0, files.duration(), files.text().remaining());
        if (spec.hls()) {
            publisher.send(publisher.immutable(id, Layout.SUBTITLES, "text/vtt; charset=utf-8"), files.text());
        }
        if (spec.dash()) {
            String type = SegmentFormat.SUBTITLES_IN_MP4;
            publisher.send(publisher.immutable(id, Layout.INIT, type), files.init());
            publisher.send(publisher.immutable(id, Layout.segment(1, SegmentFormat.CMAF), type), files.segment());
        }
        return TrackTimeline.ofSubtitles(id, source, WebVttTrack.MILLISECONDS, whole);
    }

    @Override
    public void close() {
        share.close();
    }

    private final class MediaTrack implements Segmenter.Listener {
        private final String id;
        private final OutputTrack track;
        private final Segmenter segmenter;
        private final List<Segment> segments = new ArrayList<>();
        private final List<IFrame> keyframes = new ArrayList<>();
        private CompletionStage<?> init = CompletableFuture.completedFuture(true);

        MediaTrack(String id, OutputTrack track, long offset) {
            this.id = id;
            this.track = track;
            Segmenter.Plan plan = new Segmenter.Plan(
                    id,
                    offset,
                    share.range(id),
                    origin -> new GridCuts(spec.segmentDuration(), origin, track.type() == TrackType.AUDIO),
                    0,
                    spec.iFramePlaylists() && track.type() == TrackType.VIDEO);
            segmenter = new Segmenter(track, spec, plan, this);
        }

        @Override
        public void init(ByteBuffer bytes) {
            if (share.range(id).before() == 0) {
                init = publisher.send(publisher.media(id, track.type(), Layout.INIT), bytes);
            }
        }

        @Override
        public void segment(Segmenter.Cut cut, ByteBuffer bytes) {
            OutputFile file = publisher.media(id, track.type(), Layout.segment(cut.number(), spec.segmentFormat()));
            Publisher.PendingSegment sent = publisher.sendSegment(file, cut.number(), bytes);
            Segmenter.Cut stored = cut.withSize(sent.bytes());
            segments.add(stored.segment());
            keyframes.addAll(stored.keyframes());
            sent.stored().runAfterBoth(init, () -> share.stored(id, stored));
        }

        TrackTimeline timeline() {
            return TrackTimeline.of(id, track.source().index(), track, segmenter.timeBase(), segments, keyframes);
        }
    }
}
