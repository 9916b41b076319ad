package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_ERROR;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_WARNING;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.setLogCallback;

import io.camelmedia.internal.base.job.JobLog;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Values;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avutil.LogCallback;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends FFmpeg's log to SLF4J, tagged with the job of the thread that wrote it and limited in rate. It also keeps each
 * thread's errors, since they say more than FFmpeg's error codes do.
 */
public final class NativeLog {
    private static final Logger LOG = LoggerFactory.getLogger("io.camelmedia.ffmpeg.native");
    private static final Pattern CONTEXT = Pattern.compile("\\[([^\\]@]*)(?:@\\w+ )?@ (?:0x)?\\p{XDigit}+\\] ");
    private static final ThreadLocal<Boolean> QUIET = ThreadLocal.withInitial(() -> false);
    private static final ThreadLocal<String> FIRST_ERROR = new ThreadLocal<>();

    private NativeLog() {}

    /** Held in a static field for good: native code would crash calling a callback that was collected. */
    private static final class Callback extends LogCallback {
        static final Callback INSTANCE = new Callback();

        @Override
        public void call(int level, BytePointer message) {
            String line = Values.printable(CONTEXT.matcher(Secrets.redact(Av.text(message, "")))
                    .replaceAll("$1: ")
                    .replace(" : ", ": "));
            boolean matters = level <= AV_LOG_ERROR && !QUIET.get();
            if (level <= AV_LOG_ERROR && !line.isEmpty() && FIRST_ERROR.get() == null) {
                FIRST_ERROR.set(line);
            }
            if (!line.isEmpty() && (matters || LOG.isDebugEnabled())) {
                JobLog.current().write(LOG, matters, line);
            }
        }
    }

    static void install() {
        av_log_set_level(AV_LOG_WARNING);
        setLogCallback(Callback.INSTANCE);
    }

    /** Returns and forgets the first error that this thread logged since the last call. */
    static @Nullable String takeError() {
        String error = FIRST_ERROR.get();
        FIRST_ERROR.remove();
        return error;
    }

    /** Logs this thread's errors only for debugging, where its caller reports them in better words. */
    public static void quiet(boolean quiet) {
        QUIET.set(quiet);
    }
}
