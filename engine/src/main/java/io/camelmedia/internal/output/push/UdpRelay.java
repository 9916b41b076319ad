package io.camelmedia.internal.output.push;

import io.camelmedia.internal.av.Datagrams;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.stream.fanout.Statistics;
import io.camelmedia.internal.stream.relay.ReconnectingSender;
import io.camelmedia.internal.stream.relay.TransportFeed;
import io.camelmedia.internal.stream.relay.TransportOutput;

/** Sends a transport stream to a UDP address as it comes. */
public record UdpRelay(LiveUrl url, Statistics statistics) implements TransportOutput {

    @Override
    public Delivery open(TransportFeed feed, Job job) {
        return new ReconnectingSender(
                feed,
                url.toString(),
                job,
                interrupted -> {
                    Datagrams port = new Datagrams(url.forWriting("mpegts"), true, interrupted);
                    return new ReconnectingSender.Line() {
                        @Override
                        public boolean send(byte[] packets, int offset, int length) {
                            port.send(packets, offset, length);
                            return true;
                        }

                        @Override
                        public void hangUp(String why) {
                            port.close();
                        }
                    };
                },
                () -> {},
                problem -> statistics.reportOutput(url, problem));
    }
}
