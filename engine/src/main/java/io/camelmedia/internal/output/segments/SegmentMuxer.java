package io.camelmedia.internal.output.segments;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.output.encryption.Encryption;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.stream.OutputTrack;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Muxes segments in memory, one after another, each in one or more fragments. The buffers that it returns are views,
 * which are valid until its next call.
 */
public final class SegmentMuxer implements AutoCloseable {
    private static final int MOST_FRAGMENTS = 256;

    private final SegmentFormat format;
    private final Muxer muxer;
    private @Nullable Consumer<ByteBuffer> onInit;
    private boolean empty = true;
    private int flushed;

    /**
     * Starts the muxer.
     *
     * @param options FFmpeg's, for the format's muxer
     * @param addStreams adds the tracks to the muxer
     * @param onInit is lent the init segment, if the format has one, before the first fragment is returned
     */
    public SegmentMuxer(
            SegmentFormat format,
            Map<String, String> options,
            Consumer<Muxer> addStreams,
            Consumer<ByteBuffer> onInit) {
        this.format = format;
        this.onInit = format == SegmentFormat.CMAF ? onInit : null;
        muxer = Muxer.inMemory(format.muxer);
        try {
            addStreams.accept(muxer);
            muxer.start(options);
        } catch (RuntimeException e) {
            muxer.close();
            throw e;
        }
    }

    /** Returns the muxer of one rendition, of which other runs make so many segments before this one's. */
    static SegmentMuxer of(OutputTrack track, PackageSpec spec, int before, Consumer<ByteBuffer> onInit) {
        Map<String, String> options = new HashMap<>(spec.segmentFormat().muxerOptions);
        // Fragments are numbered upwards, and transport packets are counted anew.
        if (before > 0 && spec.segmentFormat() == SegmentFormat.TS) {
            options.put("mpegts_flags", "+initial_discontinuity");
        } else if (before > 0) {
            options.put("fragment_index", Integer.toString(before * MOST_FRAGMENTS + 1));
        }
        if (spec.encryption() instanceof Encryption.Cenc cenc) {
            options.putAll(Map.of(
                    "encryption_scheme", "cenc-aes-ctr", "encryption_key", cenc.key(), "encryption_kid", cenc.keyId()));
        }
        // One clock for every rung, so that their timelines are equal to the tick.
        Rational timeBase = track.type() == TrackType.VIDEO ? Rational.MPEG_CLOCK : track.timeBase();
        StreamInfo.Labels labels = new StreamInfo.Labels(track.source().labels().language(), null, true, false);
        return new SegmentMuxer(
                spec.segmentFormat(),
                options,
                muxer -> muxer.addStream(track.parameters(), timeBase, track.frameRate(), labels),
                onInit);
    }

    Rational timeBase(int track) {
        return muxer.timeBase(track);
    }

    /** Gives a packet the times that it will be written with: in its track's ticks, and so many of them later. */
    public void retime(int track, Packet packet, long ticks) {
        muxer.retime(track, packet, ticks);
    }

    /** Writes a packet that has been retimed. It stays the caller's to close. */
    public void write(int track, Packet packet) {
        if (empty) {
            repeatTables();
            empty = false;
        }
        muxer.write(track, packet);
    }

    /** Writes a packet as a whole MP4 fragment, or as whole transport packets with their tables, and returns that. */
    ByteBuffer writeAlone(int track, Packet packet) {
        if (!empty) {
            endFragment();
            repeatTables();
        }
        write(track, packet);
        return endFragment();
    }

    private void repeatTables() {
        if (format == SegmentFormat.TS) {
            muxer.setOption("mpegts_flags", "+resend_headers");
        }
    }

    /** Returns whether no packet has been written since the last cut. */
    boolean isEmpty() {
        return empty;
    }

    /** Ends the fragment, and returns it. The buffer's position is where it lies in its segment. */
    ByteBuffer endFragment() {
        int from = flushed;
        flush();
        return muxer.peek().position(from);
    }

    /** Ends the segment, and returns it. */
    public ByteBuffer cut() {
        flush();
        empty = true;
        flushed = 0;
        return muxer.take();
    }

    private void flush() {
        Consumer<ByteBuffer> waiting = onInit;
        if (waiting != null) {
            // The init segment waits for the first packet, which some codecs are described from.
            onInit = null;
            muxer.flush();
            waiting.accept(muxer.take());
        }
        flushed = muxer.flush();
    }

    @Override
    public void close() {
        muxer.close();
    }
}
