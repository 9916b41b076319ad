package io.camelmedia.internal.output.dash;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.lindstrom.mpd.MPDParser;
import io.lindstrom.mpd.data.AdaptationSet;
import io.lindstrom.mpd.data.BaseURL;
import io.lindstrom.mpd.data.FrameRate;
import io.lindstrom.mpd.data.MPD;
import io.lindstrom.mpd.data.Period;
import io.lindstrom.mpd.data.PresentationType;
import io.lindstrom.mpd.data.Profile;
import io.lindstrom.mpd.data.Representation;
import io.lindstrom.mpd.data.SegmentTemplate;
import io.lindstrom.mpd.data.descriptor.GenericDescriptor;
import io.lindstrom.mpd.data.descriptor.Role;
import io.lindstrom.mpd.data.descriptor.protection.Mp4Protection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Renders a presentation as a static MPD (ISO/IEC 23009-1) with an exact segment timeline, or as one period of a live one.
 *
 * @param prefix what the names of its files begin with
 */
public record DashManifest(
        Presentation presentation, String prefix, long firstNumber, ToLongFunction<TrackTimeline> bandwidth) {
    public static final String CONTENT_TYPE = "application/dash+xml";

    private static final String CHANNELS_SCHEME = "urn:mpeg:dash:23003:3:audio_channel_configuration:2011";
    private static final String CLEAR_KEY_SCHEME = "urn:uuid:e2719d58-a985-b3c9-781a-b030af78d30e";
    private static final MPDParser WRITER = new MPDParser();

    public DashManifest(Presentation presentation) {
        this(presentation, "", 1, presentation::peakBitRate);
    }

    List<AdaptationSet> adaptationSets() {
        // Players switch freely within a set, so it holds the rungs of one source in one codec.
        Map<String, List<TrackTimeline>> groups = presentation.tracks().stream()
                .collect(Collectors.groupingBy(
                        track -> track.source() + " " + track.codecs().split("\\.", 2)[0],
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<AdaptationSet> sets = new ArrayList<>();
        groups.values().forEach(tracks -> sets.add(adaptationSet(sets.size(), tracks)));
        return sets;
    }

    public String render() {
        MPD.Builder mpd = MPD.builder()
                .withType(PresentationType.STATIC)
                .withMediaPresentationDuration(
                        Duration.ofMillis(Math.max(1, presentation.duration() / Time.MILLISECOND)))
                .withMinBufferTime(Duration.ofMillis((long) Math.ceil(presentation.longestSegment() * 1000)))
                .withPeriods(Period.builder()
                        .withId("0")
                        .withStart(Duration.ZERO)
                        .withAdaptationSets(adaptationSets())
                        .build());
        return write(mpd, presentation.layout());
    }

    /** Has the XML writer study its classes, which takes a cold JVM a tenth of a second. */
    public static void preload() {
        xml(MPD.builder()
                .withMinBufferTime(Duration.ZERO)
                .withPeriods(Period.builder()
                        .withAdaptationSets(List.of(AdaptationSet.builder()
                                .withRepresentations(List.of(Representation.builder()
                                        .withId("0")
                                        .withBandwidth(1)
                                        .build()))
                                .build()))
                        .build()));
    }

    static String write(MPD.Builder mpd, Layout layout) {
        if (layout.baseUrl() != null) {
            mpd.withBaseURLs(
                    List.of(BaseURL.builder().withValue(layout.folderUrl()).build()));
        }
        return xml(mpd);
    }

    private static String xml(MPD.Builder mpd) {
        mpd.withProfiles(Profile.MPEG_DASH_LIVE);
        try {
            return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + WRITER.writeAsString(mpd.build());
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("the MPD could not be rendered", e);
        }
    }

    private AdaptationSet adaptationSet(int id, List<TrackTimeline> tracks) {
        TrackTimeline first = tracks.get(0);
        AdaptationSet.Builder set = AdaptationSet.builder()
                .withId(id)
                .withLang(first.language())
                .withRepresentations(tracks.stream().map(this::representation).toList());
        if (first.type() == TrackType.SUBTITLE) {
            return set.withContentType("text")
                    .withMimeType(SegmentFormat.SUBTITLES_IN_MP4)
                    .withRoles(Role.Type.SUBTITLE)
                    .withLabels(presentation.menuName(first))
                    .build();
        }
        set.withMimeType(presentation.format().contentType(first.type())).withSegmentAlignment("true");
        if (presentation.encryption() instanceof Encryption.Cenc cenc) {
            String keyId = cenc.keyId().replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-");
            set.withContentProtections(
                    List.of(new Mp4Protection("cenc", keyId), new GenericDescriptor(CLEAR_KEY_SCHEME, "ClearKey1.0")));
        }
        if (first.type() == TrackType.VIDEO) {
            return set.withContentType("video")
                    .withRoles(id == 0 ? Role.Type.MAIN : Role.Type.ALTERNATE)
                    .build();
        }
        boolean main = presentation.mainAudio().filter(first::equals).isPresent();
        return set.withContentType("audio")
                .withRoles(main ? Role.Type.MAIN : Role.Type.ALTERNATE)
                .withLabels(presentation.menuName(first))
                .build();
    }

    private Representation representation(TrackTimeline track) {
        Layout layout = presentation.layout();
        Representation.Builder representation =
                Representation.builder().withId(track.id()).withBandwidth(bandwidth.applyAsLong(track));
        // Cues already count from the start of the presentation.
        long start = track.type() == TrackType.SUBTITLE ? 0 : presentation.start();
        TrackTimeline.Picture picture = track.picture();
        if (picture != null) {
            Rational rate = picture.frameRate();
            representation
                    .withWidth(picture.size().width())
                    .withHeight(picture.size().height())
                    .withFrameRate(new FrameRate(rate.num(), rate.den() == 1 ? null : Long.valueOf(rate.den())));
        }
        AudioFormat sound = track.sound();
        if (sound != null) {
            representation
                    .withAudioSamplingRate(Integer.toString(sound.sampleRate()))
                    .withAudioChannelConfigurations(
                            new GenericDescriptor(CHANNELS_SCHEME, Integer.toString(sound.channels())));
        }
        return representation
                .withCodecs(track.codecs())
                .withSegmentTemplate(SegmentTemplate.builder()
                        .withTimescale((long) track.timeBase().den())
                        .withPresentationTimeOffset(track.timeBase().fromMicros(start))
                        .withInitialization(layout.inRendition(track.id(), prefix + Layout.INIT))
                        .withMedia(
                                layout.inRendition(track.id(), prefix + Layout.segmentTemplate(presentation.format())))
                        .withStartNumber(firstNumber)
                        .withSegmentTimeline(timeline(track.segments()))
                        .build())
                .build();
    }

    /** A segment that follows the one before it needs no time, and equal ones are counted. */
    private static List<io.lindstrom.mpd.data.Segment> timeline(List<Segment> segments) {
        List<io.lindstrom.mpd.data.Segment> entries = new ArrayList<>();
        int first = 0;
        while (first < segments.size()) {
            Segment segment = segments.get(first);
            int last = first;
            while (last + 1 < segments.size()
                    && segments.get(last + 1).duration() == segment.duration()
                    && segments.get(last + 1).start() == segments.get(last).end()) {
                last++;
            }
            entries.add(io.lindstrom.mpd.data.Segment.builder()
                    .withT(
                            first == 0 || segments.get(first - 1).end() != segment.start()
                                    ? Long.valueOf(segment.start())
                                    : null)
                    .withD(segment.duration())
                    .withR(last > first ? Long.valueOf(last - first) : null)
                    .build());
            first = last + 1;
        }
        return entries;
    }
}
