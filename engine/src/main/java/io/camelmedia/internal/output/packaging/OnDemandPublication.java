package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.Track;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.segments.GridCuts;
import io.camelmedia.internal.output.segments.Segmenter;
import io.camelmedia.internal.output.segments.WebVttTrack;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends the segments of a file's one period as they are cut, waiting while the sink is behind, and lists them at the end. */
final class OnDemandPublication<R> implements Publication<R> {
    private static final Logger LOG = LoggerFactory.getLogger(OnDemandPublication.class);
    private static final Set<String> NOT_IN_CHROMIUM = Set.of("mp3", "ac3", "eac3");

    private final PackageSpec spec;
    private final Share<R> share;
    private final Publisher publisher;
    private final Job job;
    private final List<StoredTrack> tracks = new ArrayList<>();
    private final List<TrackTimeline> made = new ArrayList<>();
    private @Nullable TrackLayout layout;

    OnDemandPublication(PackageSpec spec, Share<R> share, Job job) {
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
    public List<? extends Track> begin(Period period, IntConsumer forceCut) {
        warn(period);
        TrackLayout agreed = share.agree(TrackLayout.of(period.tracks(), period.leadIn()));
        layout = agreed;
        for (OutputTrack track : period.tracks()) {
            tracks.add(new StoredTrack(
                    agreed.tracks().get(tracks.size()).id(), track, agreed.offset(spec.segmentFormat())));
        }
        return tracks;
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
    public void end(Map<Integer, WebVttTrack> subtitles) {
        tracks.stream().filter(track -> !track.segments.isEmpty()).forEach(track -> made.add(track.timeline()));
        TrackLayout agreed = Objects.requireNonNull(layout);
        long firstShown = agreed.leadIn().firstShown();
        long othersEnd = agreed.offset(spec.segmentFormat()) + Math.max(firstShown, share.othersEnd());
        // Subtitles are cut to the end of the video and audio.
        long end = made.stream().mapToLong(TrackTimeline::end).reduce(othersEnd, Math::max);
        subtitles.forEach((index, cues) -> made.add(
                tracks.get(index).subtitles(cues.finish(firstShown, agreed.start(spec.segmentFormat()), end))));
    }

    @Override
    public R finish(StreamEnd end) {
        publisher.await();
        return share.finish(Objects.requireNonNull(layout), made, end.damagedPackets());
    }

    @Override
    public void close() {
        share.close();
    }

    private final class StoredTrack implements Track {
        private final String id;
        private final OutputTrack track;
        private final long offset;
        private final List<Segment> segments = new ArrayList<>();
        private final List<IFrame> keyframes = new ArrayList<>();
        private Rational timeBase = WebVttTrack.MILLISECONDS;
        private CompletionStage<?> init = CompletableFuture.completedFuture(true);

        StoredTrack(String id, OutputTrack track, long offset) {
            this.id = id;
            this.track = track;
            this.offset = offset;
        }

        @Override
        public Segmenter.Plan plan() {
            return new Segmenter.Plan(
                    id,
                    offset,
                    share.range(id),
                    origin -> new GridCuts(spec.segmentDuration(), origin, track.type() == TrackType.AUDIO),
                    0,
                    spec.iFramePlaylists() && track.type() == TrackType.VIDEO);
        }

        @Override
        public void begin(Rational clock) {
            timeBase = clock;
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
            Publisher.Sent sent = publisher.sendSegment(file, cut.number(), bytes);
            Segmenter.Cut stored = cut.withSize(sent.bytes());
            segments.add(stored.segment());
            keyframes.addAll(stored.keyframes());
            sent.stored().runAfterBoth(init, () -> share.stored(id, stored));
        }

        TrackTimeline timeline() {
            return TrackTimeline.of(id, track.source().index(), track, timeBase, segments, keyframes);
        }

        TrackTimeline subtitles(WebVttTrack.Files files) {
            Segment whole = new Segment(0, files.duration(), files.text().remaining());
            if (spec.hls()) {
                publisher.send(publisher.immutable(id, Layout.SUBTITLES, "text/vtt; charset=utf-8"), files.text());
            }
            if (spec.dash()) {
                String type = SegmentFormat.SUBTITLES_IN_MP4;
                publisher.send(publisher.immutable(id, Layout.INIT, type), files.init());
                publisher.send(publisher.immutable(id, Layout.segment(1, SegmentFormat.CMAF), type), files.segment());
            }
            return new TrackTimeline(
                    id,
                    TrackType.SUBTITLE,
                    track.source().index(),
                    false,
                    "wvtt",
                    track.source().labels(),
                    null,
                    null,
                    timeBase,
                    List.of(whole),
                    List.of());
        }
    }
}
