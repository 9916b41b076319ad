package io.camelmedia.internal.stream.server;

import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.stream.transport.Connection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One peer's way into a server: {@link #route}, then the protocol's own authorization, then {@link #reserve}, and at last
 * {@link #connected}. After a failure at any step comes {@link #refused}. No step waits, and one thread at a time takes them.
 */
public final class AccessRequest<C extends Connection, E> {
    private final StreamServer<C, E> server;
    private final List<StreamServer.Member<C, E>> members;
    private final boolean mayPublish;
    private final boolean mayRead;
    private final String peer;
    private String name;
    private StreamServer.@Nullable Member<C, E> member;
    private boolean authorized;

    AccessRequest(
            StreamServer<C, E> server,
            List<StreamServer.Member<C, E>> members,
            String name,
            boolean mayPublish,
            boolean mayRead,
            String peer) {
        this.server = server;
        this.members = members;
        this.name = name;
        this.mayPublish = mayPublish;
        this.mayRead = mayRead;
        this.peer = peer;
        // A refusal that comes before the routing is reported by this one.
        member = members.stream()
                .filter(any -> mayPublish && any.takesPublishers())
                .findFirst()
                .or(() -> members.stream().findFirst())
                .orElse(null);
    }

    /** Returns the endpoint that the peer is for, if that allows its name. */
    public E route() throws AccessDenied {
        if (members.isEmpty()) {
            throw new AccessDenied(AccessDenied.NOT_FOUND, "there is no such stream");
        }
        Optional<String> fault = name.isEmpty() ? Optional.empty() : Names.fault(name);
        if (fault.isPresent()) {
            name = "";
            throw new AccessDenied(AccessDenied.BAD_REQUEST, "it cannot name a stream: " + fault.get());
        }
        if (!(mayPublish && publishing())) {
            member = offering();
        }
        if (!member().handler().admission.allows(name)) {
            throw new AccessDenied(AccessDenied.FORBIDDEN, "it is not in allowedNames");
        }
        return member().endpoint();
    }

    private StreamServer.Member<C, E> offering() throws AccessDenied {
        List<StreamServer.Member<C, E>> producers = members.stream()
                .filter(any -> mayRead && !any.takesPublishers())
                .toList();
        if (producers.isEmpty()) {
            throw new AccessDenied(AccessDenied.BAD_MODE, "this port takes no " + (mayRead ? "readers" : "publishers"));
        }
        if (name.isEmpty()) {
            if (producers.stream()
                            .mapToInt(any -> readers(any).offered().size())
                            .sum()
                    > 1) {
                throw new AccessDenied(AccessDenied.BAD_REQUEST, "the port has several streams, and it names none");
            }
            return first(producers, readers -> !readers.offered().isEmpty()).orElse(producers.get(0));
        }
        return first(producers, readers -> readers.offered().contains(name))
                .or(() -> first(producers, readers -> readers.expects(name)))
                .orElseThrow(() -> new AccessDenied(AccessDenied.NOT_FOUND, "there is no such stream"));
    }

    private Optional<StreamServer.Member<C, E>> first(
            List<StreamServer.Member<C, E>> producers, Predicate<Readers<C>> test) {
        return producers.stream().filter(any -> test.test(readers(any))).findFirst();
    }

    private Readers<C> readers(StreamServer.Member<C, E> producer) {
        return (Readers<C>) producer.handler();
    }

    private StreamServer.Member<C, E> member() {
        return Objects.requireNonNull(member);
    }

    /** Returns whether it has been routed as a publisher, rather than as a reader. */
    public boolean publishing() {
        return member().takesPublishers();
    }

    /**
     * Counts a peer that has been authorized among its endpoint's connections, for as long as it is alive.
     *
     * @param redundant whether it may be one more path of a publisher that is there, rather than its rival
     */
    public void reserve(BooleanSupplier alive, boolean redundant) throws AccessDenied {
        authorized = true;
        PeerHandler<C> handler = member().handler();
        server.reserve(handler, handler.nameFor(name), alive, redundant);
        name = handler.nameFor(name);
    }

    /** Hands the connection to its endpoint, which takes it over. */
    public void connected(C connection) {
        member().handler().accept(connection, name);
    }

    /** Reports the peer. A name that has not been authorized is left out where it may be a key with one letter wrong. */
    public void refused(String why) {
        boolean secret = !authorized
                && members.stream().anyMatch(any -> any.handler().admission.guardsNames());
        if (member != null) {
            member.handler().sessions.refused(secret ? "" : name, peer, why);
        }
    }
}
