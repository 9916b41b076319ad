package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.stream.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;

/**
 * Passes a lease up to the exchange that takes a copy's body back, as {@code enrich}, {@code recipientList} and a waiting
 * {@code seda:} do. A copy knows its parent only by its id, so this follows which exchanges are under way.
 */
final class ParentLeases {
    private final Map<String, List<Input.Lease>> underWay = new ConcurrentHashMap<>();

    void begun(Exchange exchange) {
        underWay.putIfAbsent(exchange.getExchangeId(), List.of());
    }

    void ended(Exchange exchange) {
        List<Input.Lease> inherited = underWay.remove(exchange.getExchangeId());
        if (inherited != null) {
            inherited.forEach(lease -> release(exchange, lease));
        }
    }

    /** Ends the lease of an exchange that is done, unless its parent may still need the input. */
    static void release(Exchange done, Input.Lease lease) {
        if (done.isFailed() || done.getProperty(ExchangePropertyKey.EXCEPTION_CAUGHT) != null) {
            lease.input().consumed();
        }
        ParentLeases leases = done.getContext().getCamelContextExtension().getContextPlugin(ParentLeases.class);
        String parent = done.getProperty(ExchangePropertyKey.CORRELATION_ID, String.class);
        if (leases == null || parent == null || !goesBack(done, lease.input()) || !leases.pass(parent, lease)) {
            lease.close();
        }
    }

    private static boolean goesBack(Exchange done, Input input) {
        boolean result = done.getPattern().isOutCapable()
                && LastInput.of(done).filter(last -> last.input() == input).isPresent()
                && input.source().original().isPresent();
        return result
                || (done.getMessage().getBody() instanceof StreamBody stream
                        && stream.plan().input() == input
                        && stream.plan().live().isEmpty());
    }

    private boolean pass(String parent, Input.Lease lease) {
        return underWay.computeIfPresent(parent, (id, held) -> {
                    List<Input.Lease> more = new ArrayList<>(held);
                    more.add(lease);
                    return more;
                })
                != null;
    }
}
