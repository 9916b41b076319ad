package io.camelmedia.srt.internal.socket;

import io.camelmedia.internal.av.Address;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.Datagrams;
import io.camelmedia.srt.api.SrtStatistics;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A connection in the SRT that FFmpeg's libraries hold, which tells nothing of itself or its peer. */
final class FfmpegSrtConnection implements SrtConnection {
    private final Datagrams connection;
    private final SocketOptions options;
    private boolean failed;

    FfmpegSrtConnection(SrtTarget target, SocketOptions options, BooleanSupplier interrupted) throws IOException {
        this.options = options;
        Map<String, String> all = options.forFfmpeg();
        all.put("mode", target.mode().toString());
        try {
            connection = new Datagrams(
                    new Address("srt://" + Addresses.text(Addresses.resolve(target.address())), null, "srt", all),
                    target.sends(),
                    interrupted);
        } catch (AvException e) {
            throw new IOException(
                    target.mode() == SrtTarget.Mode.LISTENER
                            ? "cannot listen on it; check that the port is free"
                            : "cannot connect; check the address, streamid and passphrase",
                    e.getCause());
        }
    }

    @Override
    public int receive(byte[] into, int offset, int length, BooleanSupplier interrupted) {
        try {
            return connection.receive(into, offset, length);
        } catch (AvException e) {
            // It has the one error for a peer that has left and for one that was lost.
            return -1;
        }
    }

    @Override
    public boolean send(byte[] packets, int offset, int length) throws IOException {
        try {
            for (int at = 0; at < length; at += options.messageSize()) {
                connection.send(packets, offset + at, Math.min(options.messageSize(), length - at));
            }
            return true;
        } catch (AvException e) {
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
        SrtConnection.pause(options.sendLatencyMillis() + 500, interrupted);
    }

    @Override
    public String peer() {
        return "";
    }

    @Override
    public Optional<SrtStatistics> statistics() {
        return Optional.empty();
    }

    @Override
    public void close() {
        connection.close();
    }
}
