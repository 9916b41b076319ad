package io.camelmedia.ndi.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Pointer;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One connection to a source. One thread captures and closes; any may give a frame back, and the last of all these destroys it. */
public final class Receiver implements AutoCloseable {
    private static final int VIDEO = 1;
    private static final int AUDIO = 2;
    private static final int METADATA = 3;
    private static final int WAIT_MILLIS = 100;
    private static final Rational USUAL_RATE = new Rational(30_000, 1001);

    private final Pointer receiver;
    private final NativeHandle handle;
    private final AtomicInteger users = new AtomicInteger(1);

    /** The formats that the runtime may deliver, with its codes. */
    public enum ColourFormat {
        UYVY(1),
        P216(101),
        BGRA(0);

        private final int code;

        ColourFormat(int code) {
            this.code = code;
        }
    }

    /** How many video frames have come, and how many of them the runtime has thrown away. */
    public record Frames(long received, long dropped) {}

    /** Begins to connect, and goes on trying in the background. */
    public Receiver(@Nullable String name, String address, ColourFormat colours, boolean preview) {
        try (Struct settings = new Struct()) {
            Pointer made = Ndi.api()
                    .recvCreateV3(settings.text(name)
                            .text(address)
                            .int32(colours.code)
                            .int32(preview ? 0 : 100)
                            .flag(true)
                            .text(null)
                            .bytes);
            if (made == null) {
                throw new MediaException("the NDI runtime cannot make a receiver");
            }
            receiver = made;
            handle = new NativeHandle(() -> Ndi.api().recvDestroy(made));
        }
    }

    /** Returns what comes next, or null if nothing does for a moment. */
    public @Nullable CapturedFrame capture() {
        Struct video = new Struct();
        Struct audio = new Struct();
        Struct metadata = new Struct();
        return switch (Ndi.api().recvCaptureV3(receiver, video.bytes, audio.bytes, metadata.bytes, WAIT_MILLIS)) {
            case VIDEO -> video(video);
            case AUDIO -> audio(audio);
            case METADATA -> metadata(metadata);
            default -> null;
        };
    }

    private CapturedFrame video(Struct frame) {
        int width = frame.int32();
        int height = frame.int32();
        String fourCc = new String(
                ByteBuffer.allocate(Integer.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(frame.int32())
                        .array(),
                UTF_8);
        int numerator = frame.int32();
        int denominator = frame.int32();
        float aspect = Float.intBitsToFloat(frame.int32());
        CapturedFrame.Scan scan = switch (frame.int32()) {
            case 0 -> CapturedFrame.Scan.BOTH_FIELDS;
            case 2 -> CapturedFrame.Scan.TOP_FIELD;
            case 3 -> CapturedFrame.Scan.BOTTOM_FIELD;
            default -> CapturedFrame.Scan.PROGRESSIVE;
        };
        CapturedFrame.Format format = new CapturedFrame.Format(
                new Size(width, scan.field() ? 2 * height : height),
                fourCc,
                numerator > 0 && denominator > 0 ? new Rational(numerator, denominator) : USUAL_RATE,
                aspect);
        long timecode = frame.int64();
        Pointer data = new Pointer(frame.int64());
        return new CapturedFrame.Video(
                format,
                scan,
                timecode,
                count -> data.getByteBuffer(0, count),
                frame.int32(),
                frame.text(),
                frame.int64(),
                lend(() -> Ndi.api().recvFreeVideoV2(receiver, frame.bytes)));
    }

    private @Nullable CapturedFrame audio(Struct frame) {
        int sampleRate = frame.int32();
        int channels = frame.int32();
        int samples = frame.int32();
        long timecode = frame.int64();
        boolean planar = frame.int32() == Sender.PLANAR_FLOAT;
        Pointer data = new Pointer(frame.int64());
        int stride = frame.int32();
        frame.int64();
        NativeHandle loan = lend(() -> Ndi.api().recvFreeAudioV3(receiver, frame.bytes));
        if (!planar || sampleRate <= 0 || channels <= 0 || samples <= 0) {
            loan.close();
            return null;
        }
        return new CapturedFrame.Audio(
                sampleRate,
                channels,
                samples,
                timecode,
                data.getByteBuffer(0, (channels - 1L) * stride + (long) samples * Float.BYTES),
                stride,
                frame.int64(),
                loan);
    }

    private CapturedFrame metadata(Struct frame) {
        frame.int32();
        CapturedFrame copy = new CapturedFrame.Metadata(frame.int64(), frame.text());
        Ndi.api().recvFreeMetadata(receiver, frame.bytes);
        return copy;
    }

    private NativeHandle lend(Runnable free) {
        users.incrementAndGet();
        return new NativeHandle(() -> {
            free.run();
            leave();
        });
    }

    private void leave() {
        if (users.decrementAndGet() == 0) {
            handle.close();
        }
    }

    public boolean connected() {
        return Ndi.api().recvGetNoConnections(receiver) > 0;
    }

    public Frames frames() {
        long[] total = new long[3];
        long[] dropped = new long[3];
        Ndi.api().recvGetPerformance(receiver, total, dropped);
        return new Frames(total[0], dropped[0]);
    }

    @Override
    public void close() {
        Ndi.api().recvConnect(receiver, null);
        leave();
    }
}
