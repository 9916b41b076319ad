package io.camelmedia.internal.output.push;

import io.camelmedia.internal.av.Muxer;
import java.io.IOException;

/** One connection of a push, with its muxer. A failure is an {@link AvException} or an {@link IOException}. */
interface PushConnection extends AutoCloseable {
    Muxer muxer();

    /** Sends what the muxer has made, unless it does that itself. */
    default void flush() throws IOException {}

    /** Ends the stream properly. */
    default void finish() throws IOException {
        muxer().finish();
    }

    @Override
    default void close() {
        muxer().close();
    }
}
