package io.camelmedia.internal.av;

import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_ERROR;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_WARNING;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.setLogCallback;

import io.camelmedia.internal.model.Secrets;
import io.camelmedia.internal.model.Values;
import java.util.concurrent.TimeUnit;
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
    private static final ThreadLocal<Tag> TAG = new ThreadLocal<>();
    private static final ThreadLocal<String> FIRST_ERROR = new ThreadLocal<>();
    /** For FFmpeg's own worker threads, which belong to no job that Java can see. */
    private static final Tag UNTAGGED = new Tag("ffmpeg");

    private NativeLog() {}

    /** The name and the allowance of lines that the threads of one job share. */
    public static final class Tag {
        private static final int LINES_PER_WINDOW = 10;
        private static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(10);

        private final String job;
        private long windowStart = System.nanoTime();
        private int lines;

        public Tag(String job) {
            this.job = job;
        }

        /** Tags what the calling thread logs from now on. */
        public void attach() {
            TAG.set(this);
        }

        private synchronized void write(int level, String line) {
            if (System.nanoTime() - windowStart > WINDOW_NANOS) {
                windowStart = System.nanoTime();
                lines = 0;
            }
            if (lines == LINES_PER_WINDOW) {
                LOG.info("{}: more FFmpeg messages follow; they are left out for up to 10s", job);
            } else if (lines < LINES_PER_WINDOW) {
                if (level <= AV_LOG_ERROR) {
                    LOG.warn("{}: {}", job, line);
                } else {
                    LOG.debug("{}: {}", job, line);
                }
            }
            lines = Math.min(lines, LINES_PER_WINDOW) + 1;
        }
    }

    /** Held in a static field for good: native code would crash calling a callback that was collected. */
    private static final class Callback extends LogCallback {
        static final Callback INSTANCE = new Callback();

        @Override
        public void call(int level, BytePointer message) {
            String line = Values.printable(CONTEXT.matcher(Secrets.redact(Av.text(message, "")))
                    .replaceAll("$1: ")
                    .replace(" : ", ": "));
            boolean matters = level <= AV_LOG_ERROR && !QUIET.get();
            Tag tag = TAG.get();
            if (level <= AV_LOG_ERROR && !line.isEmpty() && FIRST_ERROR.get() == null) {
                FIRST_ERROR.set(line);
            }
            if (!line.isEmpty() && (matters || LOG.isDebugEnabled())) {
                (tag == null ? UNTAGGED : tag).write(matters ? level : AV_LOG_WARNING, line);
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
