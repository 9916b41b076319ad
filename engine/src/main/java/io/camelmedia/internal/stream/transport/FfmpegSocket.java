package io.camelmedia.internal.stream.transport;

import io.camelmedia.internal.av.Address;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.Datagrams;
import java.io.IOException;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** MPEG-TS over one of the message protocols in FFmpeg's libraries, which tell nothing of the connection or its peer. */
public final class FfmpegSocket implements MpegTsConnection {
    private final Datagrams datagrams;

    /** Connects, or waits for a peer, with FFmpeg's options for the URL's protocol. No other protocol is opened. */
    public FfmpegSocket(String url, Map<String, String> options, boolean sends, BooleanSupplier interrupted)
            throws IOException {
        this(new Address(url, null, url.split(":", 2)[0], options), sends, interrupted);
    }

    /** Connecting and every later call give up once the condition holds. */
    public FfmpegSocket(Address address, boolean sends, BooleanSupplier interrupted) throws IOException {
        try {
            datagrams = new Datagrams(address, sends, interrupted);
        } catch (AvException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public int receive(byte[] into, int offset, int length, BooleanSupplier interrupted) {
        try {
            return datagrams.receive(into, offset, length);
        } catch (AvException e) {
            // It has the one error for a peer that has left and for one that was lost.
            return -1;
        }
    }

    @Override
    public boolean send(byte[] packets, int offset, int length) throws IOException {
        try {
            datagrams.send(packets, offset, length);
            return true;
        } catch (AvException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        datagrams.close();
    }
}
