package io.camelmedia.internal.process.analysis;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.NalUnits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputReader;
import io.camelmedia.internal.stream.SeekPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Where a video track can be entered, and when its frames are shown, from reading its packets without decoding them. */
public final class SeekIndex {
    /** How a jump in a broadcast's clock is closed depends on the packets just before it. */
    private static final long CALM = 3 * Time.SECOND;

    private final List<SeekPoint> keyframes = new ArrayList<>();
    private final LongStream.Builder shown = LongStream.builder();
    private final DamageCounter damage = new DamageCounter();
    private long[] frames = {};
    private long first = Time.NONE;
    private long jump = Time.NEVER;
    private long end;
    private int count;
    private boolean timed = true;
    private boolean settled = true;

    private SeekIndex() {}

    /**
     * How much of a track to read.
     *
     * @param skip as for the {@link InputReader}
     * @param frames how many frames' times to keep
     */
    public record Extent(long skip, long until, int frames) {}

    /** Reads the input. The streams must be those of the job, so that both have the same timeline. */
    public static SeekIndex of(
            Input input, List<StreamInfo> streams, StreamInfo video, Extent extent, Runnable checkpoint) {
        SeekIndex index = new SeekIndex();
        try (InputReader reader = new InputReader(input, streams, extent.skip, index.damage, checkpoint);
                CodecParameters parameters = reader.parameters(video)) {
            NalUnits units = video.codec().equals("h264") ? new NalUnits("h264", parameters.header()) : null;
            boolean broadcast = input.probe().container().broadcast();
            for (Packet next = reader.read(); next != null; next = reader.read()) {
                try (Packet packet = next) {
                    index.jump = reader.jumped() ? Math.min(index.jump, packet.time()) : index.jump;
                    if (packet.stream() == video.index()) {
                        index.add(packet, units, broadcast, extent.frames);
                        if (packet.decodeTime() > extent.until + CALM) {
                            break;
                        }
                    }
                }
            }
            index.end = reader.end(TrackType.VIDEO);
        }
        index.frames = index.shown.build().sorted().toArray();
        return index;
    }

    private void add(Packet packet, @Nullable NalUnits units, boolean broadcast, int mostFrames) {
        first = first == Time.NONE ? packet.time() : first;
        timed &= packet.pts() != Time.NONE;
        // A decoder that began after this packet would never see the new parameters.
        settled &= keyframes.isEmpty() || !packet.changesParameters();
        // H.264 may refresh a frame bit by bit, and the keyframe that it marks is then no whole frame.
        if (packet.keyframe()
                && settled
                && (count == 0
                        || (!packet.hidden()
                                && (units == null || units.head(packet.data()).intra())))) {
            keyframes.add(new SeekPoint(packet.time(), broadcast ? Math.max(0, packet.position()) : SeekPoint.BY_TIME));
        }
        // What is shown before the first keyframe needs frames that the input lacks.
        if (!packet.hidden() && packet.time() >= first && count++ < mostFrames) {
            shown.add(packet.time());
        }
    }

    /** Returns the last seek point that gives the frames from a keyframe whose time is early enough. */
    public SeekPoint last(LongPredicate earlyEnough) {
        int found = keyframes.size() - 1;
        while (found > 0 && !earlyEnough.test(keyframes.get(found).time())) {
            found--;
        }
        if (found <= 0 || !timed) {
            return SeekPoint.START;
        }
        // The packet that a parser gives first after a seek may lack its head, so reading begins a GOP earlier.
        int read = found - 1;
        while (read > 0 && keyframes.get(read).time() > jump - CALM) {
            read--;
        }
        long position = keyframes.get(read).position();
        return new SeekPoint(keyframes.get(found).time(), read == 0 ? Math.min(0, position) : position);
    }

    public long keyframeAtOrBefore(long time) {
        return keyframes.stream()
                .mapToLong(SeekPoint::time)
                .reduce((found, next) -> next <= time ? next : found)
                .orElse(0);
    }

    /** Returns how many of the kept frames begin no later than a time. */
    public int framesUntil(long time) {
        int found = Arrays.binarySearch(frames, time);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Returns whether the container says when each frame is shown. If not, the track has no seek point but its start. */
    public boolean timed() {
        return timed;
    }

    /** Returns how many frames' times were kept. */
    public int frames() {
        return frames.length;
    }

    public long timeOf(int frame) {
        return frames[frame];
    }

    /** Returns where what was read of the video ends. */
    public long end() {
        return end;
    }

    public DamageCounter damage() {
        return damage;
    }
}
