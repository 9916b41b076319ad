package io.camelmedia.internal.source.network;

import io.camelmedia.internal.av.Address;
import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.fanout.Connector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A camera or a microphone.
 *
 * @param driver FFmpeg's name for the system's capture interface
 */
public record DeviceSource(
        String driver,
        String name,
        @Nullable Size size,
        @Nullable Rational frameRate,
        Limits limits) implements Connector {
    public static final List<String> DRIVERS = List.of("v4l2", "dshow", "avfoundation");

    /** Fails unless this machine can capture with the driver. */
    public DeviceSource {
        if (!Natives.canCapture(driver)) {
            throw new IllegalArgumentException(driver
                    + " does not exist on this system; use v4l2 on Linux, dshow on Windows and avfoundation on macOS");
        }
    }

    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) {
        Map<String, String> options = new HashMap<>();
        if (size != null) {
            options.put("video_size", size.toString());
        }
        if (frameRate != null) {
            options.put("framerate", frameRate.toString());
        }
        return LiveDemuxer.capture(new Address(name, driver, "none", options), limits, interrupted);
    }
}
