package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.stream.transport.FfmpegSocket;
import io.camelmedia.srt.api.SrtStatistics;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A connection in the SRT that FFmpeg's libraries hold, which tells nothing of itself or its peer. */
final class FfmpegSrtConnection implements SrtConnection {
    private final FfmpegSocket socket;
    private final SocketOptions options;
    private boolean failed;

    FfmpegSrtConnection(SrtTarget target, SocketOptions options, BooleanSupplier interrupted) throws IOException {
        this.options = options;
        Map<String, String> all = options.forFfmpeg();
        all.put("mode", target.mode().toString());
        String url = "srt://" + Addresses.text(Addresses.resolve(target.address()));
        try {
            socket = new FfmpegSocket(url, all, target.sends(), interrupted);
        } catch (IOException e) {
            // FFmpeg has the one error for every cause.
            throw new IOException(
                    target.mode() == SrtTarget.Mode.LISTENER
                            ? "cannot listen on it; check that the port is free"
                            : "cannot connect; check the address, streamid and passphrase");
        }
    }

    @Override
    public int receive(byte[] into, int offset, int length, BooleanSupplier interrupted) {
        return socket.receive(into, offset, length, interrupted);
    }

    @Override
    public boolean send(byte[] packets, int offset, int length) throws IOException {
        try {
            for (int at = 0; at < length; at += options.messageSize()) {
                socket.send(packets, offset + at, Math.min(options.messageSize(), length - at));
            }
            return true;
        } catch (IOException e) {
            failed = true;
            throw new IOException("the connection was lost");
        }
    }

    @Override
    public boolean alive() {
        return !failed;
    }

    @Override
    public void drain(BooleanSupplier interrupted) {
        Time.waitUntil(options.sendLatencyMillis() + 500, interrupted);
    }

    @Override
    public String streamId() {
        return Objects.requireNonNullElse(options.streamId(), "");
    }

    @Override
    public Optional<SrtStatistics> statistics() {
        return Optional.empty();
    }

    @Override
    public void close() {
        socket.close();
    }
}
