package io.camelmedia.ffmpeg.internal;

import java.util.function.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.spi.Synchronization;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.SynchronizationAdapter;

/** Runs something after all else that an exchange's end sets off: its consumer's move or delete, and its {@code onCompletion}. */
final class Completions {
    private Completions() {}

    /** Runs it at the end of the exchange, or of its parent if that is a multicast or a split, which may take the body back. */
    static void last(Exchange exchange, Consumer<Exchange> action) {
        UnitOfWork parent = exchange.getProperty(ExchangePropertyKey.STREAM_CACHE_UNIT_OF_WORK, UnitOfWork.class);
        if (parent != null) {
            parent.addSynchronization(latest(action));
        } else {
            lastOfItsOwn(exchange, action);
        }
    }

    static void lastOfItsOwn(Exchange exchange, Consumer<Exchange> action) {
        exchange.getExchangeExtension().addOnCompletion(latest(action));
    }

    private static Synchronization latest(Consumer<Exchange> action) {
        return new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange done) {
                action.accept(done);
            }

            @Override
            public int getOrder() {
                return Integer.MAX_VALUE;
            }
        };
    }
}
