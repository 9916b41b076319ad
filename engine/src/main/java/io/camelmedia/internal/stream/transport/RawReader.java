package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a connection's frames as packets, until its peer leaves. Tracks are numbered as they first appear. */
final class RawReader implements PacketReader {
    /** A source whose video stands still may send none, and then gets its last frame repeated. */
    private static final long STILL = 500 * Time.MILLISECOND;

    private static final long REPEAT = 250 * Time.MILLISECOND;

    private final RawConnection connection;
    private final Limits limits;
    private final BooleanSupplier interrupted;
    private final Consumer<String> hangUp;
    private final List<RawFrame.Format> tracks = new ArrayList<>();
    private @Nullable Packet lastVideo;
    private long lastVideoAt;
    private long repeatAt;

    RawReader(RawConnection connection, Limits limits, BooleanSupplier interrupted, Consumer<String> hangUp) {
        this.connection = connection;
        this.limits = limits;
        this.interrupted = interrupted;
        this.hangUp = hangUp;
    }

    @Override
    public @Nullable Packet read() {
        while (!interrupted.getAsBoolean()) {
            long now = System.nanoTime() / 1000;
            if (lastVideo != null && now >= repeatAt) {
                repeatAt = now + REPEAT;
                Packet again = lastVideo.share();
                // It lags, so that a frame that is on its way still comes after it.
                again.shift(now - lastVideoAt - REPEAT);
                return again;
            }
            RawFrame frame = connection.receive(limits);
            if (frame != null) {
                return toPacket(frame.packet, Objects.requireNonNull(frame.format));
            }
            if (!connection.alive()) {
                break;
            }
        }
        return null;
    }

    private Packet toPacket(Packet packet, RawFrame.Format format) {
        int track = 0;
        while (track < tracks.size() && tracks.get(track).getClass() != format.getClass()) {
            track++;
        }
        if (track == tracks.size()) {
            tracks.add(format);
        } else if (!tracks.set(track, format).equals(format)) {
            packet.markNewFormat();
        }
        packet.setStream(track);
        if (format instanceof RawFrame.Video video) {
            closeLastVideo();
            lastVideo = packet.share();
            lastVideoAt = System.nanoTime() / 1000;
            long duration = video.frameRate().inverse().toMicros(1);
            repeatAt = lastVideoAt + Math.max(STILL, Math.min(2 * duration, Time.SECOND));
        }
        return packet;
    }

    @Override
    public Container container() {
        return new Container(connection.scheme(), Time.NONE, false, true);
    }

    @Override
    public List<StreamInfo> streams() {
        return IntStream.range(0, tracks.size())
                .mapToObj(index -> {
                    try (CodecParameters parameters = parameters(index)) {
                        return parameters.describe(
                                index, Rational.MICROS, parameters.frameRate().orElse(null), StreamInfo.Labels.NONE);
                    }
                })
                .toList();
    }

    @Override
    public CodecParameters parameters(int stream) {
        if (tracks.get(stream) instanceof RawFrame.Video video) {
            return Uncompressed.video(video.format(), video.frameRate(), video.interlaced());
        }
        RawFrame.Audio audio = (RawFrame.Audio) tracks.get(stream);
        return Uncompressed.audio(audio.sampleRate(), audio.channels());
    }

    private void closeLastVideo() {
        if (lastVideo != null) {
            lastVideo.close();
        }
    }

    @Override
    public void close() {
        closeLastVideo();
        hangUp.accept(Session.PEER_LEFT);
    }
}
