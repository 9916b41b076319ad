package io.camelmedia.ffmpeg.internal.monitor;

/** The statistics of one consumer. Rates are over the last four seconds, and counts since its route started. */
public interface SourceMXBean {
    String getState();

    long getBitRate();

    double getFrameRate();

    long getDroppedGops();

    long getLostSegments();

    long getReconnects();
}
