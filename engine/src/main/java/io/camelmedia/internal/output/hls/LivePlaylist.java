package io.camelmedia.internal.output.hls;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.LiveParts;
import io.camelmedia.internal.output.presentation.LiveSpec;
import io.camelmedia.internal.output.presentation.LiveState;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Renders one rendition's live media playlist (RFC 8216, and its second edition for low latency). It is written by hand,
 * because the playlist library cannot put a header that is in the clear between two encrypted segments.
 */
public final class LivePlaylist {
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    private static final int HOLD_BACK_PARTS = 3;

    private final LiveState state;
    private final PackageSpec spec;
    private final Layout layout;
    private final LiveParts parts;
    private final String id;
    private final StringBuilder text = new StringBuilder();
    private @Nullable String key;

    private LivePlaylist(LiveState state, PackageSpec spec, Layout layout, LiveParts parts, String id) {
        this.state = state;
        this.spec = spec;
        this.layout = layout;
        this.parts = parts;
        this.id = id;
    }

    public static String render(
            LiveState state, PackageSpec spec, LiveSpec live, Layout layout, LiveParts parts, String id) {
        LivePlaylist playlist = new LivePlaylist(state, spec, layout, parts, id);
        // A rendition that joined late begins with the periods that have it.
        int first = state.periods().size() - 1;
        while (first > 0 && playlist.place(state.periods().get(first - 1)) >= 0) {
            first--;
        }
        List<LiveState.Period> periods =
                state.periods().subList(first, state.periods().size());
        playlist.head(periods.get(0), live);
        for (int i = 0; i < periods.size(); i++) {
            playlist.period(periods.get(i), i > 0);
        }
        playlist.tail(periods.get(periods.size() - 1));
        return playlist.text.toString();
    }

    private int place(LiveState.Period period) {
        return period.tracks().stream().map(LiveState.Track::id).toList().indexOf(id);
    }

    private void head(LiveState.Period first, LiveSpec live) {
        line("#EXTM3U");
        line("#EXT-X-VERSION:" + (spec.segmentFormat() == SegmentFormat.CMAF ? 6 : 3));
        line("#EXT-X-TARGETDURATION:" + state.targetDuration());
        if (parts.target() > 0) {
            line("#EXT-X-SERVER-CONTROL:CAN-BLOCK-RELOAD=YES,PART-HOLD-BACK="
                    + seconds(HOLD_BACK_PARTS * parts.target() + Time.MILLISECOND));
            line("#EXT-X-PART-INF:PART-TARGET=" + seconds(parts.target()));
        }
        line("#EXT-X-MEDIA-SEQUENCE:" + (first.rows().get(0).number() - 1));
        line("#EXT-X-DISCONTINUITY-SEQUENCE:" + first.index());
        if (live.event()) {
            line("#EXT-X-PLAYLIST-TYPE:EVENT");
        }
    }

    private void period(LiveState.Period period, boolean afterAnother) {
        if (afterAnother) {
            line("#EXT-X-DISCONTINUITY");
        }
        if (spec.segmentFormat() == SegmentFormat.CMAF) {
            if (key != null) {
                line("#EXT-X-KEY:METHOD=NONE");
                key = null;
            }
            line("#EXT-X-MAP:URI=\"" + layout.linkFromPlaylist(id, period.header()) + '"');
        }
        if (spec.encryption() instanceof Encryption.Cenc cenc) {
            line("#EXT-X-KEY:METHOD=SAMPLE-AES-CTR,URI=\"" + cenc.hlsKeyUri() + "\",KEYFORMAT=\"identity\"");
        }
        int place = place(period);
        Rational timeBase = period.tracks().get(place).timeBase();
        for (LiveState.Row row : period.rows()) {
            Segment segment = row.cells().get(place);
            if (spec.encryption() instanceof Encryption.Aes128 aes && !Objects.equals(key, row.key())) {
                key = row.key();
                line("#EXT-X-KEY:METHOD=AES-128,URI=\"" + aes.keyUrl() + Names.encode(layout.folder() + key) + '"');
            }
            line("#EXT-X-PROGRAM-DATE-TIME:"
                    + DATE.format(Instant.ofEpochMilli(period.wallClockAt(timeBase.toMicros(segment.start())))));
            parts(row.number());
            if (segment.bytes() == 0) {
                line("#EXT-X-GAP");
            }
            line("#EXTINF:" + seconds(timeBase.toMicros(segment.duration())) + ",");
            line(layout.linkFromPlaylist(id, period.segment(row, spec.segmentFormat())));
        }
    }

    private void parts(int segment) {
        for (LiveParts.Part part : parts.of(segment, id)) {
            line("#EXT-X-PART:DURATION=" + seconds(part.duration()) + ",URI=\""
                    + layout.linkFromPlaylist(id, part.file()) + (part.independent() ? "\",INDEPENDENT=YES" : "\""));
        }
    }

    private void tail(LiveState.Period newest) {
        if (state.ended()) {
            line("#EXT-X-ENDLIST");
        } else if (parts.target() > 0) {
            parts(state.nextNumber());
            line("#EXT-X-PRELOAD-HINT:TYPE=PART,URI=\"" + layout.linkFromPlaylist(id, parts.nextFile(id)) + '"');
            newest.tracks().stream()
                    .map(LiveState.Track::id)
                    .filter(other -> !other.equals(id))
                    .forEach(this::report);
        }
    }

    private void report(String other) {
        int segment = parts.of(state.nextNumber(), other).isEmpty() ? state.nextNumber() - 1 : state.nextNumber();
        int count = parts.of(segment, other).size();
        line("#EXT-X-RENDITION-REPORT:URI=\"../" + other + "/" + Layout.PLAYLIST + "\",LAST-MSN=" + (segment - 1)
                + (count == 0 ? "" : ",LAST-PART=" + (count - 1)));
    }

    private static String seconds(long micros) {
        return BigDecimal.valueOf(Math.max(1, micros), 6).toPlainString();
    }

    private void line(String line) {
        text.append(line).append('\n');
    }
}
