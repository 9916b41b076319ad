package io.camelmedia.internal.process.frames;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.process.analysis.SeekIndex;
import io.camelmedia.internal.stream.DamageCounter;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.InputReader;
import io.camelmedia.internal.stream.SeekPoint;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a {@link TrackDecoder} from an input that can seek, on the caller's thread and only as frames are asked for. After any seek it
 * gives the very frames that decoding from the start would.
 */
public final class FileDecoder implements DecodedFrames {
    /** Containers that find a keyframe by its time, with the parameters that it needs. Others are indexed first. */
    private static final Set<String> SEEKABLE = Set.of("mov", "matroska");

    /** Up to this far, decoding on is likely to be cheaper than seeking. */
    private static final long NEAR = Time.SECOND / 2;

    private static final long AUDIO_WARM_UP = Time.SECOND / 2;
    private static final int SEEKS_WORTH_AN_INDEX = 3;

    private final Input input;
    private final List<StreamInfo> streams;
    private final StreamInfo stream;
    private final TrackDecoder.Settings settings;
    private final Job job;
    private final InputReader reader;
    private final Deque<Decoded> ready = new ArrayDeque<>();
    private @Nullable TrackDecoder decoder;
    private @Nullable SeekPoint entry;
    private @Nullable SeekIndex index;
    private long indexed = Time.NONE;
    private int seeks;
    private boolean drained;

    /** Frames before this time are not wanted. */
    private long wanted = Time.NONE;

    /** The time of the last frame that has left, or that a seek has passed over. */
    private long passed = Time.NONE;

    /** Opens the input, which must stay leased. The streams decide where time zero is, and include the track. */
    public FileDecoder(
            Input input, List<StreamInfo> streams, StreamInfo stream, TrackDecoder.Settings settings, Job job) {
        this.input = input;
        this.streams = streams;
        this.stream = stream;
        this.settings = settings;
        this.job = job;
        reader = new InputReader(input, streams, 0, new DamageCounter(), job::advance);
    }

    @Override
    public @Nullable Decoded next() {
        Decoded first = peek();
        passed = first == null ? Time.NEVER : first.time();
        return ready.poll();
    }

    /** Returns the next frame without taking it. */
    public @Nullable Decoded peek() {
        while (ready.isEmpty() && !drained) {
            try (Packet packet = reader.read()) {
                job.advance();
                drained = packet == null;
                if (packet == null || needed(packet)) {
                    decode(packet);
                }
            }
        }
        return ready.peek();
    }

    private boolean needed(Packet packet) {
        if (packet.stream() != stream.index() || (entry != null && !entry.reachedBy(packet))) {
            return false;
        }
        entry = null;
        return true;
    }

    private void decode(@Nullable Packet packet) {
        if (decoder == null) {
            try (CodecParameters parameters = reader.parameters(stream)) {
                decoder = new TrackDecoder(stream, parameters, 0, settings, input.limits(), ready::add);
            }
        }
        decoder.decode(packet, packet == null || packet.pts() == Time.NONE || packet.time() >= wanted);
        if (decoder.metOversizeFrame()) {
            throw input.limits().tooLarge(input.label(), "very large pictures");
        }
    }

    /** Makes the next frame the first at or after a time, and returns whether there is one. */
    public boolean seek(long time) {
        wanted = time;
        if (time <= passed || (time > Math.max(0, passed) + NEAR && !reachedByDecodingOn(time))) {
            jump(time);
        }
        for (Decoded next = peek(); next != null && next.time() < time; next = peek()) {
            ready.remove().close();
        }
        passed = ready.isEmpty() ? Time.NEVER : time - 1;
        return !ready.isEmpty();
    }

    private boolean reachedByDecodingOn(long time) {
        return stream.video() != null
                && ++seeks >= SEEKS_WORTH_AN_INDEX
                && index(Time.NEVER).last(keyframe -> keyframe <= time).time() <= passed;
    }

    private void jump(long time) {
        if (stream.video() == null) {
            restart(new SeekPoint(time - AUDIO_WARM_UP, 0));
            return;
        }
        boolean direct =
                indexed < time && SEEKABLE.contains(input.probe().container().format());
        if (direct) {
            restart(new SeekPoint(time, SeekPoint.BY_TIME));
            entry = null;
        }
        // A keyframe may give no frame of its own, as with H.264 that is refreshed bit by bit.
        if (!direct || !beginsBy(time)) {
            restart(index(time).last(keyframe -> keyframe <= time));
        }
    }

    private boolean beginsBy(long time) {
        Decoded first = peek();
        return first != null && first.time() <= time;
    }

    private void restart(SeekPoint from) {
        forget();
        reader.seek(stream, from);
        entry = from;
        drained = false;
    }

    private SeekIndex index(long until) {
        if (index == null || indexed < until) {
            indexed = index == null ? until : Time.NEVER;
            index = SeekIndex.of(
                    input, streams, stream, new SeekIndex.Extent(0, indexed, Integer.MAX_VALUE), job::advance);
        }
        return index;
    }

    /** Returns whether each packet is one frame whose time is known. Broadcast H.264 may store fields apart. */
    private boolean listed() {
        return stream.video() != null
                && !settings.keyframesOnly()
                && !(stream.video().interlaced() && stream.codec().equals("h264"))
                && index(Time.NEVER).timed();
    }

    /** Makes the next frame the one with this number, from 0, and returns whether there is one. */
    public boolean seekToFrame(long number) {
        if (listed()) {
            return number < index(Time.NEVER).frames() && seek(index(Time.NEVER).timeOf((int) number));
        }
        return skipFromStart(number) == number && peek() != null;
    }

    private long skipFromStart(long most) {
        wanted = Time.NONE;
        passed = Time.NONE;
        restart(SeekPoint.START);
        long count = 0;
        for (; count < most && peek() != null; count++) {
            Objects.requireNonNull(next()).close();
        }
        return count;
    }

    /** Returns how many frames there are. It reads the whole input, and decodes it if there is no other way. */
    public long count() {
        if (listed()) {
            return index(Time.NEVER).frames();
        }
        try (FileDecoder other = new FileDecoder(input, streams, stream, settings, job)) {
            return other.skipFromStart(Long.MAX_VALUE);
        }
    }

    /** Returns the time of the last keyframe at or before a time. */
    public long keyframeBefore(long time) {
        return stream.video() == null ? time : index(time).keyframeAtOrBefore(time);
    }

    /** Makes the next frame the one that is on show at a time: the last that begins no later. */
    public boolean seekToShown(long time) {
        return listed()
                ? seekToFrame(Math.max(0, index(Time.NEVER).framesUntil(time) - 1))
                : seek(Math.min(time, keyframeBefore(time)));
    }

    /** Returns how long the media lasts, for which it reads all of a video that does not say. */
    public long duration() {
        long stated = input.probe().duration(streams);
        return stated != Time.NONE || stream.video() == null
                ? stated
                : index(Time.NEVER).end();
    }

    /** Returns the error for a time that is past the end. */
    public InvalidMediaException pastTheEnd(String what) {
        return new InvalidMediaException(
                InvalidMediaException.Reason.UNSUPPORTED,
                what + " is past the end of " + input.label() + ", which lasts "
                        + Time.text(duration() != Time.NONE ? duration() : decoder == null ? 0 : decoder.end()));
    }

    private void forget() {
        ready.forEach(Decoded::close);
        ready.clear();
        if (decoder != null) {
            decoder.close();
            decoder = null;
        }
    }

    @Override
    public void close() {
        try (reader) {
            forget();
        }
    }
}
