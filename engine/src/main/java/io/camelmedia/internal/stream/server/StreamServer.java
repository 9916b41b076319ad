package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.stream.transport.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/**
 * The endpoints that share one port: at most one that takes publishers, and any number that offer streams to readers. Safe for
 * many threads.
 *
 * @param <E> what the protocol knows of an endpoint, such as its keys
 */
public final class StreamServer<C extends Connection, E> {
    private final List<Member<C, E>> members = new CopyOnWriteArrayList<>();
    private final List<Reservation> reservations = new ArrayList<>();

    record Member<C extends Connection, E>(PeerHandler<C> handler, E endpoint) {
        boolean takesPublishers() {
            return handler instanceof Publishers;
        }
    }

    /** A peer's place among an endpoint's connections, from its admission for as long as it is alive. */
    private record Reservation(PeerHandler<?> handler, String name, BooleanSupplier alive) {}

    StreamServer() {}

    /** Lets peers through to a handler until the resources are closed. */
    void add(PeerHandler<C> handler, E endpoint, Resources until) {
        Member<C, E> member = new Member<>(handler, endpoint);
        if (member.takesPublishers() && members.stream().anyMatch(Member::takesPublishers)) {
            throw new IllegalArgumentException("Another route already takes the publishers of " + handler.url
                    + "; choose between them there, by the header CamelMediaName");
        }
        members.add(member);
        until.own(() -> members.remove(member));
    }

    /**
     * Begins to decide about a peer. One whose protocol does not say what it wants may do either, and publishes if it can.
     *
     * @param name the stream that it asks for, or an empty text
     * @param peer its address, for messages
     */
    public AccessRequest<C, E> request(String name, boolean mayPublish, boolean mayRead, String peer) {
        return new AccessRequest<>(this, List.copyOf(members), name, mayPublish, mayRead, peer);
    }

    synchronized void reserve(PeerHandler<C> handler, String name, BooleanSupplier alive, boolean redundant)
            throws AccessDenied {
        reservations.removeIf(reservation -> !reservation.alive.getAsBoolean());
        List<Reservation> others = reservations.stream()
                .filter(reservation -> reservation.handler.equals(handler))
                .toList();
        Admission admission = handler.admission;
        boolean second = handler instanceof Publishers && others.stream().anyMatch(other -> other.name.equals(name));
        if (second && !admission.takeOver() && !redundant) {
            throw new AccessDenied(
                    AccessDenied.CONFLICT, "that stream has a publisher; give each its own name, or set takeOver=true");
        }
        if (!second && others.size() >= admission.maxConnections()) {
            throw new AccessDenied(
                    AccessDenied.OVERLOAD, "the endpoint has its maxConnections of " + admission.maxConnections());
        }
        reservations.add(new Reservation(handler, name, alive));
    }

    /** Ends the sessions of readers that have left. The protocol calls it several times a second, or when one has. */
    public void removeClosedReaders() {
        for (Member<C, E> member : members) {
            if (member.handler instanceof Readers<C> readers) {
                readers.removeClosed();
            }
        }
    }
}
