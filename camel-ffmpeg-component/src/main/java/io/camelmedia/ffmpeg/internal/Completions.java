package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.input.Input;
import java.lang.ref.Cleaner;
import java.util.function.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.Ordered;
import org.apache.camel.SafeCopyProperty;
import org.apache.camel.spi.Synchronization;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;

/** Keeps an input open through an exchange's {@code onCompletion} steps, which run after its consumer has moved the file. */
final class Completions {
    private static final String HOLD = "CamelMediaCompletionHold";
    private static final Cleaner CLEANER = Cleaner.create();

    private Completions() {}

    /** Runs something after all else that the exchange's end sets off, or its parent's if the body may go back to one. */
    static void last(Exchange exchange, Consumer<Exchange> action) {
        Synchronization ending = at(Integer.MAX_VALUE, action);
        UnitOfWork parent = exchange.getProperty(ExchangePropertyKey.STREAM_CACHE_UNIT_OF_WORK, UnitOfWork.class);
        if (parent != null) {
            parent.addSynchronization(ending);
        } else {
            exchange.getExchangeExtension().addOnCompletion(ending);
        }
    }

    static Synchronization at(int order, Consumer<Exchange> action) {
        return new SynchronizationAdapter() {
            @Override
            public void onDone(Exchange done) {
                action.accept(done);
            }

            @Override
            public int getOrder() {
                return order;
            }
        };
    }

    /**
     * Gives a lease to the copy of the exchange that a parallel {@code onCompletion} takes to another thread. Camel does not
     * tell the body of that copy, but it does tell a {@link SafeCopyProperty}.
     */
    static void leaseToCopies(Exchange exchange) {
        exchange.getExchangeExtension().addOnCompletion(at(Ordered.LOWEST - 1, Completions::offer));
    }

    private static void offer(Exchange exchange) {
        LastInput.of(exchange)
                .ifPresent(last ->
                        exchange.getExchangeExtension().setSafeCopyProperty(HOLD, new Hold(last.input(), null)));
    }

    /** Has a new exchange give back the lease that it was copied with, when it is done. */
    static void adoptLease(Exchange created) {
        Hold hold = created.getExchangeExtension().getSafeCopyProperty(HOLD, Hold.class);
        Input.Lease lease = hold == null ? null : hold.lease;
        if (lease != null) {
            created.getExchangeExtension().addOnCompletion(at(Integer.MAX_VALUE, done -> lease.close()));
        }
    }

    private record Hold(Input input, Input.@Nullable Lease lease) implements SafeCopyProperty {
        @Override
        public SafeCopyProperty safeCopy() {
            Input.Lease taken = lease == null ? input.leaseIfOpen().orElse(null) : null;
            Hold copy = new Hold(input, taken);
            if (taken != null) {
                // For a copy that is never routed.
                CLEANER.register(copy, taken::close);
            }
            return copy;
        }
    }
}
