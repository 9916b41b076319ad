package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.text.Causes;
import java.util.Locale;
import org.bytedeco.javacpp.Loader;

/** Loads the FFmpeg libraries, once. Nothing else in this package works before {@link #load}. */
public final class Natives {
    private static boolean loaded;

    private Natives() {}

    public static synchronized void load() {
        if (loaded) {
            return;
        }
        // JavaCPP fails allocations once the process outgrows a multiple of -Xmx, as any encoder soon does.
        String ceiling = "org.bytedeco.javacpp.maxPhysicalBytes";
        if (System.getProperty(ceiling) == null && System.getProperty(ceiling.toLowerCase(Locale.ROOT)) == null) {
            System.setProperty(ceiling, "0");
        }
        try {
            // This brings in every library but libavdevice, which needs system packages that servers lack.
            Loader.load(org.bytedeco.ffmpeg.global.avfilter.class);
            NativeLog.install();
        } catch (LinkageError e) {
            String platform = Loader.getPlatform();
            throw new MediaException(
                    "The FFmpeg libraries could not be loaded (" + Causes.describe(e)
                            + "); add org.bytedeco:ffmpeg with the classifier " + platform + " or " + platform + "-gpl",
                    e);
        }
        loaded = true;
    }

    /** Returns whether this system has a capture interface, such as v4l2. The first call loads the library for devices. */
    public static synchronized boolean canCapture(String driver) {
        try {
            Loader.load(org.bytedeco.ffmpeg.global.avdevice.class);
            org.bytedeco.ffmpeg.global.avdevice.avdevice_register_all();
        } catch (LinkageError e) {
            throw new MediaException(
                    "FFmpeg's library for devices could not be loaded (" + Causes.describe(e)
                            + "); on Debian or Ubuntu, install libpulse0, libasound2 and libxcb-shm0",
                    e);
        }
        return Av.present(av_find_input_format(driver));
    }
}
