package io.camelmedia.internal.output.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.output.dash.DashWriter;
import io.camelmedia.internal.output.hls.HlsWriter;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.TrackSet;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.sink.Uploader;
import io.camelmedia.internal.stream.InputMark;
import io.camelmedia.internal.stream.LeadIn;
import io.camelmedia.internal.stream.OutputTrack;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Publishes the files that name an output's segments, each only once the sink has acknowledged all that it names. */
record Manifests(
        PackageSpec spec,
        Publisher publisher,
        MediaInfo source,
        @Nullable InputMark input,
        String label) {
    private static final Logger LOG = LoggerFactory.getLogger(Manifests.class);
    private static final Set<String> NOT_IN_CHROMIUM = Set.of("mp3", "ac3", "eac3");

    /** Warns of what will not play as the user expects. */
    static void warn(String label, List<OutputTrack> tracks, LeadIn leadIn) {
        if (leadIn.firstShown() < -Time.MILLISECOND) {
            LOG.warn(
                    "{}: segments cannot hide the first {} that its edit list hides; encode it with ffmpeg:transcode to cut there",
                    label,
                    Time.text(-leadIn.firstShown()));
        }
        tracks.stream()
                .map(track -> track.parameters().codec())
                .filter(NOT_IN_CHROMIUM::contains)
                .forEach(codec -> LOG.warn(
                        "{}: Chromium-based browsers rarely play {} audio from HLS or DASH; for the web, encode it as AAC with ffmpeg:transcode",
                        label,
                        codec));
    }

    PackageResult publish(TrackLayout outline, List<TrackTimeline> tracks, long damagedPackets) {
        Presentation presentation = Presentation.onDemand(
                publisher.layout(),
                spec.segmentFormat(),
                spec.encryption(),
                outline.start(spec.segmentFormat()),
                tracks);
        if (presentation.longestSegment() * Time.SECOND > 2 * spec.segmentDuration()) {
            LOG.warn(
                    "{}: its keyframes are so far apart that a segment lasts {}s; for {} segments, encode it with ffmpeg:transcode and no longer a gop than that",
                    label,
                    Math.round(presentation.longestSegment()),
                    Time.text(spec.segmentDuration()));
        }
        return publish(presentation, damagedPackets);
    }

    private PackageResult publish(Presentation presentation, long damagedPackets) {
        TrackSet tracks = presentation.tracks();
        List<Rendition> renditions = tracks.all().stream()
                .map(track -> tracks.describe(track, track.segments().size()))
                .toList();
        double seconds = Time.seconds(presentation.duration());
        String metadata = new Metadata(
                        Layout.VERSION,
                        publisher.name(),
                        seconds,
                        spec.hls() ? Layout.MASTER : null,
                        spec.dash() ? Layout.MPD : null,
                        publisher.layout().edition(),
                        damagedPackets,
                        renditions,
                        source,
                        input)
                .render();

        Uploader uploader = publisher.uploader();
        uploader.await();
        for (TrackTimeline track : spec.hls() ? tracks.all() : List.<TrackTimeline>of()) {
            publisher.inRendition(
                    track.id(),
                    Layout.PLAYLIST,
                    HlsWriter.CONTENT_TYPE,
                    UTF_8.encode(HlsWriter.media(presentation, track.id())));
            if (!track.keyframes().isEmpty()) {
                publisher.inRendition(
                        track.id(),
                        Layout.I_FRAMES,
                        HlsWriter.CONTENT_TYPE,
                        UTF_8.encode(HlsWriter.iFrames(presentation, track.id())));
            }
        }
        publisher.atTop(Layout.METADATA, Metadata.CONTENT_TYPE, metadata);
        String dash =
                spec.dash() ? publisher.atTop(Layout.MPD, DashWriter.CONTENT_TYPE, DashWriter.mpd(presentation)) : null;
        String hls = spec.hls()
                ? publisher.atTop(Layout.MASTER, HlsWriter.CONTENT_TYPE, HlsWriter.master(presentation))
                : null;
        return new PackageResult(
                publisher.name(), hls, dash, seconds, renditions, uploader.files(), uploader.bytes(), damagedPackets);
    }
}
