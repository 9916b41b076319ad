package io.camelmedia.ffmpeg.internal.operation;

import io.camelmedia.ffmpeg.internal.StreamProducer;
import io.camelmedia.internal.base.job.Resources;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;

/** What one {@code ffmpeg:} endpoint does to an exchange. Its constructor checks the options, as the route starts. */
public interface Operation {

    void process(Exchange exchange);

    /** Starts what it needs for as long as its route runs. */
    default void start(Resources untilStopped) throws Exception {}

    default Producer toProducer(Endpoint endpoint) {
        return new StreamProducer(endpoint) {
            private final Resources running = new Resources();

            @Override
            protected void doStart() throws Exception {
                Operation.this.start(running);
            }

            @Override
            protected void doStop() {
                running.close();
            }

            @Override
            protected void run(Exchange exchange) {
                Operation.this.process(exchange);
            }
        };
    }
}
