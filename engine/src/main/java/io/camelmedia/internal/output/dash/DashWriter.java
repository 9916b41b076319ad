package io.camelmedia.internal.output.dash;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.PresentationPeriod;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.presentation.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes a presentation's MPD (ISO/IEC 23009-1) with an exact segment timeline: dynamic while the stream runs, and static once
 * it has ended. The schema fixes the order of an element's children, and they are written in that order.
 */
public final class DashWriter {
    public static final String CONTENT_TYPE = "application/dash+xml";

    private static final String NAMESPACE = "urn:mpeg:dash:schema:mpd:2011";
    private static final String SCHEMA =
            "http://standards.iso.org/ittf/PubliclyAvailableStandards/MPEG-DASH_schema_files/DASH-MPD.xsd";
    private static final String CHANNELS_SCHEME = "urn:mpeg:dash:23003:3:audio_channel_configuration:2011";
    private static final String CLEAR_KEY_SCHEME = "urn:uuid:e2719d58-a985-b3c9-781a-b030af78d30e";
    private static final int DELAY_TARGETS = 3;

    private final Presentation presentation;
    private final Window window;
    private final XmlText xml = new XmlText();

    private DashWriter(Presentation presentation) {
        this.presentation = presentation;
        window = presentation.window();
    }

    public static String mpd(Presentation presentation) {
        return new DashWriter(presentation).write();
    }

    private String write() {
        xml.open("MPD")
                .set("xmlns", NAMESPACE)
                .set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
                .set("xsi:schemaLocation", NAMESPACE + " " + SCHEMA)
                .set("profiles", "urn:mpeg:dash:profile:isoff-live:2011")
                .set("type", window.ended() ? "static" : "dynamic");
        times();
        if (presentation.layout().baseUrl() != null) {
            xml.element("BaseURL", presentation.layout().folderUrl());
        }
        Window.Updates updates = window.updates();
        List<PresentationPeriod> periods = presentation.periods();
        for (int i = 0; i < periods.size(); i++) {
            // A player that has followed the updates is told that the last period, too, is over.
            period(periods.get(i), i + 1 < periods.size() || (updates != null && window.ended()));
        }
        if (updates != null && !window.ended()) {
            String url = updates.utcTimingUrl();
            descriptor(
                    "UTCTiming",
                    url == null ? "urn:mpeg:dash:utc:direct:2014" : "urn:mpeg:dash:utc:http-xsdate:2014",
                    url == null ? date(updates.published()) : url);
        }
        return xml.close().toString();
    }

    private void times() {
        Window.Updates updates = window.updates();
        if (updates != null) {
            xml.set("availabilityStartTime", date(updates.availabilityStart()))
                    .set("publishTime", date(updates.published()));
        }
        if (window.ended()) {
            xml.set("mediaPresentationDuration", millis(Math.max(Time.MILLISECOND, presentation.duration())));
        }
        Duration buffer = updates == null
                ? Duration.ofMillis((long) Math.ceil(presentation.longestSegment() * 1000))
                : Duration.ofSeconds(updates.targetDuration());
        xml.set("minBufferTime", buffer);
        if (updates != null && !window.ended()) {
            long depth = Math.max(window.depth(), (DELAY_TARGETS + 1) * Time.micros(buffer));
            xml.set("minimumUpdatePeriod", Time.duration(updates.interval()))
                    .set("timeShiftBufferDepth", window.slides() ? Time.duration(depth) : null)
                    .set("suggestedPresentationDelay", buffer.multipliedBy(DELAY_TARGETS));
        }
    }

    private void period(PresentationPeriod period, boolean statesDuration) {
        xml.open("Period")
                .set("id", period.index())
                .set("start", millis(period.timing().start()))
                .set("duration", statesDuration ? millis(period.timing().duration()) : null);
        // Players switch freely within a set, so it holds the rungs of one source in one codec.
        Map<String, List<TrackTimeline>> sets = period.tracks().all().stream()
                .collect(Collectors.groupingBy(
                        track -> track.source() + " " + track.codecs().split("\\.", 2)[0],
                        LinkedHashMap::new,
                        Collectors.toList()));
        int id = 0;
        for (List<TrackTimeline> tracks : sets.values()) {
            adaptationSet(period, id++, tracks);
        }
        xml.close();
    }

    private void adaptationSet(PresentationPeriod period, int id, List<TrackTimeline> tracks) {
        TrackTimeline first = tracks.get(0);
        TrackType type = first.type();
        boolean text = type == TrackType.SUBTITLE;
        xml.open("AdaptationSet")
                .set("id", id)
                .set("contentType", text ? "text" : type.name().toLowerCase(Locale.ROOT))
                .set(
                        "mimeType",
                        text
                                ? SegmentFormat.SUBTITLES_IN_MP4
                                : presentation.format().contentType(type))
                .set("segmentAlignment", text ? null : "true")
                .set("lang", first.language());
        if (!text && presentation.encryption() instanceof Encryption.Cenc cenc) {
            contentProtection(cenc);
        }
        if (type != TrackType.VIDEO) {
            xml.element("Label", period.tracks().menuName(first));
        }
        boolean main = type == TrackType.VIDEO
                ? id == 0
                : period.tracks().mainAudio().filter(first::equals).isPresent();
        descriptor("Role", "urn:mpeg:dash:role:2011", text ? "subtitle" : main ? "main" : "alternate");
        tracks.forEach(track -> representation(period, track));
        xml.close();
    }

    private void contentProtection(Encryption.Cenc cenc) {
        xml.open("ContentProtection")
                .set("schemeIdUri", "urn:mpeg:dash:mp4protection:2011")
                .set("xmlns:cenc", "urn:mpeg:cenc:2013")
                .set("cenc:default_KID", cenc.keyId().replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-"))
                .set("value", "cenc")
                .close();
        descriptor("ContentProtection", CLEAR_KEY_SCHEME, "ClearKey1.0");
    }

    private void representation(PresentationPeriod period, TrackTimeline track) {
        xml.open("Representation")
                .set("id", track.id())
                .set("bandwidth", period.bandwidth(track))
                .set("codecs", track.codecs());
        TrackTimeline.Video video = track.video();
        if (video != null) {
            Rational rate = video.frameRate();
            xml.set("width", video.size().width())
                    .set("height", video.size().height())
                    .set("frameRate", rate.num() + (rate.den() == 1 ? "" : "/" + rate.den()));
        }
        AudioFormat audio = track.audio();
        if (audio != null) {
            xml.set("audioSamplingRate", audio.sampleRate());
            descriptor("AudioChannelConfiguration", CHANNELS_SCHEME, audio.channels());
        }
        Layout layout = presentation.layout();
        // Cues already count from the start of the period.
        long start = track.type() == TrackType.SUBTITLE ? 0 : period.timing().mediaStart();
        xml.open("SegmentTemplate")
                .set(
                        "initialization",
                        layout.inRendition(track.id(), period.files().initSegment()))
                .set("media", layout.inRendition(track.id(), period.files().template(presentation.format())))
                .set("startNumber", period.files().firstNumber())
                .set("timescale", track.timeBase().den())
                .set("presentationTimeOffset", track.timeBase().fromMicros(start));
        timeline(track.segments());
        xml.close().close();
    }

    /** A segment that follows the one before it needs no time, and equal ones are counted. */
    private void timeline(List<Segment> segments) {
        xml.open("SegmentTimeline");
        int first = 0;
        while (first < segments.size()) {
            Segment segment = segments.get(first);
            int last = first;
            while (last + 1 < segments.size()
                    && segments.get(last + 1).duration() == segment.duration()
                    && segments.get(last + 1).start() == segments.get(last).end()) {
                last++;
            }
            boolean follows = first > 0 && segments.get(first - 1).end() == segment.start();
            xml.open("S")
                    .set("t", follows ? null : segment.start())
                    .set("d", segment.duration())
                    .set("r", last == first ? null : last - first)
                    .close();
            first = last + 1;
        }
        xml.close();
    }

    private void descriptor(String name, String scheme, Object value) {
        xml.open(name).set("schemeIdUri", scheme).set("value", value).close();
    }

    private static Duration millis(long micros) {
        return Duration.ofMillis(micros / Time.MILLISECOND);
    }

    private static Instant date(long micros) {
        return Instant.ofEpochMilli(micros / Time.MILLISECOND);
    }
}
