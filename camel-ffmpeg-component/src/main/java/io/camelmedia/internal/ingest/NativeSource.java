package io.camelmedia.internal.ingest;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.job.Job;
import io.camelmedia.internal.live.LiveUrl;
import io.camelmedia.internal.model.Limits;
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
