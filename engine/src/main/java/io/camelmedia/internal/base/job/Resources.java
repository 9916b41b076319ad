package io.camelmedia.internal.base.job;

import java.util.ArrayDeque;
import java.util.Deque;

/** Things to close together, last first, for when their number is not known to a try-with-resources. */
public final class Resources implements AutoCloseable {
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    public synchronized <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    @Override
    public synchronized void close() {
        Exception first = null;
        while (!owned.isEmpty()) {
            try {
                owned.pop().close();
            } catch (Exception e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw new IllegalStateException("a resource could not be closed", first);
        }
    }
}
