package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.stream.Input;
import java.lang.ref.Cleaner;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.SafeCopyProperty;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an input open for a copy of its exchange that may outlive the original. Camel does not tell a terminal's result that it
 * has been copied, nor any body in a parallel {@code onCompletion}, but it does tell a {@link SafeCopyProperty}.
 */
record CopyLease(Input input, Input.@Nullable Lease lease) implements SafeCopyProperty {
    private static final String PROPERTY = "CamelMediaCopyLease";
    private static final Cleaner CLEANER = Cleaner.create();
    /** Most other copies are never routed, so nothing would end their leases. Only the caller tells them apart. */
    private static final List<String> DETACHING =
            List.of("org.apache.camel.processor.WireTapProcessor", "org.apache.camel.processor.OnCompletionProcessor");

    static void offer(Exchange exchange, Input input) {
        exchange.getExchangeExtension().setSafeCopyProperty(PROPERTY, new CopyLease(input, null));
    }

    /** Has a new exchange end the lease that it was copied with, when it is done. */
    static void adopt(Exchange created) {
        CopyLease copied = created.getExchangeExtension().getSafeCopyProperty(PROPERTY, CopyLease.class);
        Input.Lease held = copied == null ? null : copied.lease;
        if (held != null) {
            Completions.lastOfItsOwn(created, done -> held.close());
        }
    }

    @Override
    public SafeCopyProperty safeCopy() {
        Input.Lease taken = detaching() ? input.leaseIfOpen().orElse(null) : null;
        CopyLease copy = new CopyLease(input, taken);
        if (taken != null) {
            // A full or stopped thread pool drops its task.
            CLEANER.register(copy, taken::close);
        }
        return copy;
    }

    private static boolean detaching() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .limit(32)
                        .dropWhile(name -> name.startsWith("io.camelmedia.")
                                || name.startsWith("java.")
                                || name.startsWith("org.apache.camel.impl.")
                                || name.startsWith("org.apache.camel.support."))
                        .limit(1)
                        .anyMatch(DETACHING::contains));
    }
}
