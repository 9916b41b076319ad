package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.transport.Connection;
import java.util.Map;

/** A protocol's own form for what is reported of its connections: the bodies of events, and beans and meters. */
public interface ConnectionEvents<C extends Connection> {
    Object connected(String name, C connection);

    Object disconnected(String name, C connection, String reason);

    Object refused(String name, String peer, String reason);

    /** Shows a connection's statistics, if it has any, until the resources are closed. */
    void expose(C connection, Monitor monitor, Map<String, String> labels, Resources until);
}
