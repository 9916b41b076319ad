package io.camelmedia.ndi.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import io.camelmedia.api.JobCancelledException;
import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.api.NdiStatus;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A source on the network, which sends what it is given at once. Any thread may use or close it. */
public final class Sender implements AutoCloseable {
    static final int PLANAR_FLOAT = fourCc("FLTp");

    private final Pointer sender;
    private final NativeHandle handle;
    private final String source;
    private boolean closed;

    public Sender(String name, @Nullable String groups) {
        try (Struct settings = new Struct()) {
            Pointer made = Ndi.api()
                    .sendCreate(settings.text(name).text(groups).flag(false).flag(false).bytes);
            if (made == null) {
                throw new OutputException("The NDI source " + Values.printable(name)
                        + " cannot be made; another on this machine may have that name, so give each its own");
            }
            sender = made;
            handle = new NativeHandle(() -> Ndi.api().sendDestroy(made));
            source = Struct.text(Ndi.api().sendGetSourceName(made).getLong(0));
        }
    }

    private static int fourCc(String code) {
        return ByteBuffer.wrap(code.getBytes(UTF_8))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
    }

    /** Sends a whole frame from a direct buffer. The timecode is in units of 100 ns. */
    public synchronized void video(
            CapturedFrame.Format format,
            boolean interlaced,
            long timecode,
            ByteBuffer bytes,
            int stride,
            @Nullable String metadata) {
        try (Struct frame = new Struct()) {
            frame.int32(format.size().width()).int32(format.size().height()).int32(fourCc(format.fourCc()));
            frame.int32(format.frameRate().num())
                    .int32(format.frameRate().den())
                    .int32(Float.floatToIntBits(format.aspect()));
            frame.int32(interlaced ? 0 : 1)
                    .int64(timecode)
                    .data(bytes)
                    .int32(stride)
                    .text(metadata);
            Ndi.api().sendSendVideoV2(open(), frame.bytes);
        }
    }

    /** Sends floating-point samples from a direct buffer, one channel after another. */
    public synchronized void audio(AudioFormat audio, int samples, long timecode, ByteBuffer bytes) {
        Struct frame = new Struct()
                .int32(audio.sampleRate())
                .int32(audio.channels())
                .int32(samples)
                .int64(timecode);
        Ndi.api().sendSendAudioV3(open(), frame.int32(PLANAR_FLOAT).data(bytes).int32(samples * Float.BYTES).bytes);
    }

    /** Returns nothing once it is closed. */
    public synchronized Optional<NdiStatus> status() {
        if (closed) {
            return Optional.empty();
        }
        byte[] tally = new byte[2];
        Ndi.api().sendGetTally(sender, tally, 0);
        return Optional.of(
                new NdiStatus(source, tally[0] != 0, tally[1] != 0, Ndi.api().sendGetNoConnections(sender, 0)));
    }

    private Pointer open() {
        if (closed) {
            throw new JobCancelledException("The NDI source " + source + " was closed because its route has stopped");
        }
        return sender;
    }

    @Override
    public synchronized void close() {
        closed = true;
        handle.close();
    }
}
