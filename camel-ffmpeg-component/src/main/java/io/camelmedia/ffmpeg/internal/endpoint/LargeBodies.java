package io.camelmedia.ffmpeg.internal.endpoint;

import io.camelmedia.internal.base.files.TempFolder;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.StreamCachingStrategy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets a body that is far too large for the heap reach us. Camel copies every streamed body, such as an object from a
 * cloud, before the first step of a route, and by default keeps that copy in memory.
 */
public final class LargeBodies implements StreamCachingStrategy.SpoolRule {
    private static final Logger LOG = LoggerFactory.getLogger(LargeBodies.class);

    /** A buffer doubles as it grows and is copied at the end, so it needs several times its size. */
    private static final long THRESHOLD_BYTES =
            Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 16);

    private static final long UPLOAD_THRESHOLD_BYTES = 128 << 10;

    private LargeBodies() {}

    /** Does nothing if the application has set up spooling itself. */
    public static void spool(CamelContext context) {
        StreamCachingStrategy caching = context.getStreamCachingStrategy();
        if (!caching.isSpoolEnabled() && caching.getSpoolDirectory() == null) {
            try {
                // Camel removes this folder when it stops.
                caching.setSpoolDirectory(TempFolder.subfolder().toFile());
            } catch (IOException e) {
                LOG.warn(
                        "Large bodies stay in the heap, since the temporary folder cannot be written ({}); point java.io.tmpdir elsewhere",
                        Causes.describe(e));
                return;
            }
            caching.setSpoolEnabled(true);
            caching.addSpoolRule(new LargeBodies());
        }
    }

    @Override
    public boolean shouldSpoolCache(long length) {
        // Vert.x reads the uploads of all its clients at once, on threads of its own.
        return length > THRESHOLD_BYTES
                || (length > UPLOAD_THRESHOLD_BYTES
                        && Thread.currentThread().getName().startsWith("vert.x-eventloop"));
    }
}
