package io.camelmedia.internal.output.packaging;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.stream.OutputTrack;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Muxes one track in memory, and publishes what has gathered at each cut. A keyframe that is indexed for trick play is
 * flushed on its own, so its byte range is a whole MP4 fragment, or whole transport packets with their tables.
 */
final class SegmentMuxer implements AutoCloseable {
    /** Video of nothing but keyframes would otherwise have them all indexed. */
    private static final long CLOSEST_INDEXED = 900 * Time.MILLISECOND;

    private static final int MOST_FRAGMENTS = 256;

    private final String id;
    private final SegmentFormat format;
    private final String contentType;
    private final Publisher publisher;
    private final Muxer muxer;
    private final boolean indexed;
    private final List<IFrame> keyframes = new ArrayList<>();
    private final boolean sequel;
    private CompletionStage<?> header = CompletableFuture.completedFuture(true);
    private int number;
    private boolean headerPending;
    private boolean empty = true;

    /** Takes how many segments of the track other runs make before this one's. */
    SegmentMuxer(String id, OutputTrack track, PackageSpec spec, int before, Publisher publisher) {
        number = before + 1;
        sequel = before > 0;
        this.id = id;
        this.format = spec.segmentFormat();
        this.publisher = publisher;
        contentType = format.contentType(track.type());
        indexed = spec.iFramePlaylists() && track.type() == TrackType.VIDEO;
        headerPending = format == SegmentFormat.CMAF;
        // Fragments are numbered upwards, and transport packets are counted anew.
        muxer = open(
                track,
                spec,
                !sequel
                        ? Map.of()
                        : format == SegmentFormat.TS
                                ? Map.of("mpegts_flags", "+initial_discontinuity")
                                : Map.of("fragment_index", Integer.toString(before * MOST_FRAGMENTS + 1)));
    }

    /** Returns a muxer for one track's segments, which has started. */
    static Muxer open(OutputTrack track, PackageSpec spec) {
        return open(track, spec, Map.of());
    }

    private static Muxer open(OutputTrack track, PackageSpec spec, Map<String, String> more) {
        Map<String, String> options = new HashMap<>(spec.segmentFormat().muxerOptions);
        options.putAll(more);
        if (spec.encryption() instanceof Encryption.Cenc cenc) {
            options.putAll(Map.of(
                    "encryption_scheme", "cenc-aes-ctr", "encryption_key", cenc.key(), "encryption_kid", cenc.keyId()));
        }
        Muxer muxer = Muxer.inMemory(spec.segmentFormat().muxer);
        try {
            // One clock for every rung, so that their timelines are equal to the tick.
            Rational timeBase = track.type() == TrackType.VIDEO ? Rational.MPEG_CLOCK : track.timeBase();
            muxer.addStream(
                    track.parameters(),
                    timeBase,
                    track.frameRate(),
                    new StreamInfo.Labels(track.source().labels().language(), null, true, false));
            muxer.start(options);
            return muxer;
        } catch (RuntimeException e) {
            muxer.close();
            throw e;
        }
    }

    Rational timeBase() {
        return muxer.timeBase(0);
    }

    /** The packet stays the caller's to close. */
    void write(Packet packet) {
        long pts = packet.pts();
        boolean index = indexed
                && packet.keyframe()
                && (empty
                        || timeBase()
                                        .toMicros(pts
                                                - keyframes
                                                        .get(keyframes.size() - 1)
                                                        .time())
                                >= CLOSEST_INDEXED);
        int from = index && !empty ? flush() : 0;
        if (format == SegmentFormat.TS && (index || empty)) {
            muxer.setOption("mpegts_flags", "+resend_headers");
        }
        muxer.write(0, packet);
        empty = false;
        if (index) {
            keyframes.add(new IFrame(pts, number, from, flush() - from));
        }
    }

    private int flush() {
        if (headerPending) {
            // The header waits for the first packet, which some codecs are described from.
            headerPending = false;
            muxer.flush();
            ByteBuffer init = muxer.take();
            header = sequel ? header : publisher.inRendition(id, Layout.INIT, contentType, init);
        }
        return muxer.flush();
    }

    /** Publishes the packets written since the last cut as a segment. It counts as stored only once its header is. */
    Publisher.Sent cut() {
        flush();
        empty = true;
        Publisher.Sent sent = publisher.segment(id, number++, format, contentType, muxer.take());
        return new Publisher.Sent(sent.bytes(), sent.stored().runAfterBoth(header, () -> {}));
    }

    /** Returns the indexed keyframes, but for so many of the first. */
    List<IFrame> keyframes(int skipped) {
        return List.copyOf(keyframes.subList(skipped, keyframes.size()));
    }

    @Override
    public void close() {
        muxer.close();
    }
}
