package io.camelmedia.ffmpeg.internal.monitor;

import io.camelmedia.internal.stream.fanout.Statistics;

/** A consumer's statistics in the platform's MBean server. */
public record SourceBean(Statistics statistics) implements SourceMXBean {
    @Override
    public String getState() {
        return statistics.state().name();
    }

    @Override
    public long getBitRate() {
        return statistics.bitRate();
    }

    @Override
    public double getFrameRate() {
        return statistics.frameRate();
    }

    @Override
    public long getDroppedGops() {
        return statistics.droppedGops();
    }

    @Override
    public long getLostSegments() {
        return statistics.lostSegments();
    }

    @Override
    public long getReconnects() {
        return statistics.reconnects();
    }
}
