package io.camelmedia.internal.source.network;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.stream.fanout.Connector;
import java.util.function.BooleanSupplier;

/** A source that FFmpeg's own protocols reach: an RTSP or RTMP server, or RTP that is sent here. */
public record NativeSource(LiveUrl url, Limits limits, long timeout) implements Connector {
    @Override
    public PacketReader connect(Job job, BooleanSupplier interrupted) {
        return LiveDemuxer.open(url.forReading(timeout), limits, interrupted);
    }

    @Override
    public boolean listens() {
        return url.connectionless();
    }
}
