package io.camelmedia.internal.output.hls;

import static io.camelmedia.internal.output.hls.PlaylistText.seconds;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Parts;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.PresentationPeriod;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFiles;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.presentation.TrackTimeline;
import io.camelmedia.internal.output.presentation.Window;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One writing of the playlist of a track's segments, or of its I-frames. */
final class MediaPlaylist {
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final int HOLD_BACK_PARTS = 3;

    private final Presentation presentation;
    private final Window window;
    private final Parts parts;
    private final String id;
    private final boolean iFrames;
    private final PlaylistText text;
    /** The AES-128 key that is in force. */
    private @Nullable String key;

    MediaPlaylist(Presentation presentation, String id, boolean iFrames) {
        this.presentation = presentation;
        this.id = id;
        this.iFrames = iFrames;
        window = presentation.window();
        parts = iFrames ? Parts.NONE : window.parts();
        text = new PlaylistText(presentation);
    }

    String write() {
        List<PresentationPeriod> periods = periods();
        head(periods);
        for (int i = 0; i < periods.size(); i++) {
            if (i > 0) {
                text.tag("EXT-X-DISCONTINUITY");
            }
            period(periods.get(i));
        }
        if (window.ended()) {
            text.tag("EXT-X-ENDLIST");
        } else if (parts.target() > 0) {
            liveEdge();
        }
        return text.end();
    }

    /** A track that joined late begins with the periods that have it. */
    private List<PresentationPeriod> periods() {
        List<PresentationPeriod> all = presentation.periods();
        int first = all.size() - 1;
        while (first > 0 && all.get(first - 1).tracks().find(id).isPresent()) {
            first--;
        }
        return all.subList(first, all.size());
    }

    private TrackTimeline track(PresentationPeriod period) {
        TrackTimeline track = period.tracks().find(id).orElseThrow();
        return iFrames ? track.trickPlay() : track;
    }

    private void head(List<PresentationPeriod> periods) {
        if (iFrames) {
            text.tag("EXT-X-I-FRAMES-ONLY");
        }
        if (!window.slides()) {
            // An event stays one when it ends, since the tag may not change.
            text.tag("EXT-X-PLAYLIST-TYPE", window.updates() == null ? "VOD" : "EVENT");
        }
        text.tag(
                "EXT-X-TARGETDURATION",
                iFrames
                        ? periods.stream()
                                .mapToInt(period -> track(period).targetDuration())
                                .reduce(1, Math::max)
                        : presentation.targetDuration(id));
        if (parts.target() > 0) {
            text.tag("EXT-X-SERVER-CONTROL")
                    .plain("CAN-BLOCK-RELOAD", "YES")
                    .plain("PART-HOLD-BACK", seconds(HOLD_BACK_PARTS * parts.target() + Time.MILLISECOND));
            text.tag("EXT-X-PART-INF").plain("PART-TARGET", seconds(parts.target()));
        }
        text.tag("EXT-X-MEDIA-SEQUENCE", periods.get(0).files().firstNumber() - 1);
        if (window.updates() != null) {
            text.tag("EXT-X-DISCONTINUITY-SEQUENCE", periods.get(0).index());
        }
    }

    private void period(PresentationPeriod period) {
        TrackTimeline track = track(period);
        SegmentFiles files = period.files();
        // Subtitles are one text file in the clear.
        boolean subtitles = track.type() == TrackType.SUBTITLE;
        if (!subtitles) {
            initSegment(files);
        }
        for (int i = 0; i < track.segments().size(); i++) {
            Segment segment = track.segments().get(i);
            IFrame frame = iFrames ? track.keyframes().get(i) : null;
            int index = frame == null ? i : frame.segment() - files.firstNumber();
            if (!subtitles) {
                key(files, index);
            }
            // Any segment of a live playlist may come to be the first.
            if (i == 0 || window.updates() != null) {
                date(period.timing(), track.timeBase().toMicros(segment.start()));
            }
            parts(files.firstNumber() + index);
            if (segment.gap()) {
                text.tag("EXT-X-GAP");
            }
            text.tag("EXTINF", seconds(track.timeBase().toMicros(segment.duration())) + ",");
            if (frame != null) {
                text.tag("EXT-X-BYTERANGE", frame.length() + "@" + frame.offset());
            }
            text.uri(link(subtitles ? Layout.SUBTITLES : files.segment(index, presentation.format())));
        }
    }

    private void initSegment(SegmentFiles files) {
        if (presentation.format() == SegmentFormat.CMAF) {
            if (key != null) {
                // An init segment is in the clear, even between two encrypted segments.
                text.tag("EXT-X-KEY").plain("METHOD", "NONE");
                key = null;
            }
            text.tag("EXT-X-MAP").quoted("URI", link(files.initSegment()));
        }
        if (presentation.encryption() instanceof Encryption.Cenc cenc) {
            text.tag("EXT-X-KEY")
                    .plain("METHOD", "SAMPLE-AES-CTR")
                    .quoted("URI", cenc.hlsKeyUri())
                    .quoted("KEYFORMAT", "identity");
        }
    }

    private void key(SegmentFiles files, int index) {
        if (presentation.encryption() instanceof Encryption.Aes128 aes
                && !files.keys().get(index).equals(key)) {
            key = files.keys().get(index);
            text.tag("EXT-X-KEY").plain("METHOD", "AES-128").quoted("URI", aes.keyUrl() + Names.encode(key));
        }
    }

    private void date(PresentationPeriod.Timing timing, long time) {
        if (timing.wallClock() != Time.NONE) {
            long millis = timing.wallClock() / Time.MILLISECOND + Math.round((time - timing.mediaStart()) / 1000.0);
            text.tag("EXT-X-PROGRAM-DATE-TIME", DATE.format(Instant.ofEpochMilli(millis)));
        }
    }

    private void parts(int segment) {
        for (Parts.Part part : parts.of(segment, id)) {
            text.tag("EXT-X-PART")
                    .plain("DURATION", seconds(part.duration()))
                    .quoted("URI", link(part.file()))
                    .plain("INDEPENDENT", part.independent() ? "YES" : null);
        }
    }

    /** Lists the parts of the segment in the making, the part to come, and how far the other tracks are. */
    private void liveEdge() {
        int next = presentation.nextNumber();
        parts(next);
        text.tag("EXT-X-PRELOAD-HINT").plain("TYPE", "PART").quoted("URI", link(parts.nextFile(id)));
        for (TrackTimeline other : presentation.newest().tracks().all()) {
            if (!other.id().equals(id)) {
                int segment = parts.of(next, other.id()).isEmpty() ? next - 1 : next;
                int count = parts.of(segment, other.id()).size();
                text.tag("EXT-X-RENDITION-REPORT")
                        .quoted("URI", "../" + other.id() + "/" + Layout.PLAYLIST)
                        .plain("LAST-MSN", segment - 1)
                        .plain("LAST-PART", count == 0 ? null : count - 1);
            }
        }
    }

    private String link(String file) {
        return presentation.layout().linkFromPlaylist(id, file);
    }
}
