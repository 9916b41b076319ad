package io.camelmedia.internal.stream.fanout;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The named streams of a component, and the routes that listen for them. A route has a claim on each stream that begins while it listens. */
public final class Channels {
    private static final int MOST_WAITING_STREAMS = 4;

    private final Map<String, Feed> feeds = new HashMap<>();
    private final List<Listener> listeners = new ArrayList<>();

    /** Puts a feed that has not begun on a channel, and returns false if another is there. */
    public synchronized boolean publish(String channel, Feed feed) {
        if (feeds.putIfAbsent(channel, feed) != null) {
            return false;
        }
        for (Listener listener : listeners) {
            if (listener.channel.equals(channel)) {
                if (listener.claims.size() == MOST_WAITING_STREAMS) {
                    listener.claims.remove().forfeit();
                }
                listener.claims.add(feed.claim(listener.statistics));
            }
        }
        return true;
    }

    public synchronized void withdraw(String channel) {
        feeds.remove(channel);
    }

    public synchronized Listener listen(String channel, Statistics statistics) {
        Listener listener = new Listener(channel, statistics);
        listeners.add(listener);
        return listener;
    }

    /**
     * A stream for a route to read.
     *
     * @param claim which the reader closes, or null if it joins a stream that is under way
     */
    public record NextStream(Feed feed, Feed.@Nullable Claim claim) {
        public void release() {
            if (claim != null) {
                claim.close();
            }
        }
    }

    /** One route on a channel, from its start to its stop. */
    public final class Listener implements AutoCloseable {
        private final String channel;
        private final Statistics statistics;
        private final Deque<Feed.Claim> claims = new ArrayDeque<>();

        private Listener(String channel, Statistics statistics) {
            this.channel = channel;
            this.statistics = statistics;
        }

        /** Returns the next stream, which may have ended already, or null if there is none yet. */
        public @Nullable NextStream poll() {
            synchronized (Channels.this) {
                while (!claims.isEmpty() && claims.element().missed()) {
                    claims.remove().forfeit();
                }
                if (!claims.isEmpty()) {
                    Feed.Claim first = claims.element();
                    return first.readable() ? new NextStream(first.feed(), claims.remove()) : null;
                }
                Feed feed = feeds.get(channel);
                return feed != null && feed.flowing() ? new NextStream(feed, null) : null;
            }
        }

        @Override
        public void close() {
            synchronized (Channels.this) {
                listeners.remove(this);
                claims.forEach(Feed.Claim::close);
                claims.clear();
            }
        }
    }
}
