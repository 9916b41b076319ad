package io.camelmedia.srt.internal;

import io.camelmedia.srt.api.SrtStatistics;

/** One connection in JMX. The values are those of {@link SrtStatistics}. */
public interface ConnectionMXBean {
    String getPeer();

    SrtStatistics getStatistics();
}
