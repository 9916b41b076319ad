package io.camelmedia.internal.output.push;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportOutput;
import io.camelmedia.internal.stream.transport.FfmpegSocket;
import io.camelmedia.internal.stream.transport.ReconnectingSender;
import io.camelmedia.internal.stream.transport.Sessions;

/** Sends a transport stream to a UDP address as it comes. */
public record UdpRelay(LiveUrl url, Statistics statistics) implements TransportOutput {
    @Override
    public Delivery open(TransportFeed feed, Job job) {
        Sessions<FfmpegSocket> sessions = new Sessions<>();
        return new ReconnectingSender(
                feed,
                url.toString(),
                job,
                interrupted -> sessions.open(new FfmpegSocket(url.forWriting("mpegts"), true, interrupted), ""),
                () -> {},
                problem -> statistics.reportOutput(url, problem));
    }
}
