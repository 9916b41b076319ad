package io.camelmedia.srt.internal;

import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.srt.api.SrtAuthorizer;
import io.camelmedia.srt.api.SrtDecision;
import io.camelmedia.srt.api.SrtRequest;
import io.camelmedia.srt.internal.socket.Addresses;
import io.camelmedia.srt.internal.socket.SocketOption;
import io.camelmedia.srt.internal.socket.SocketOptions;
import io.camelmedia.srt.internal.socket.SrtListener;
import io.camelmedia.srt.internal.socket.SrtTarget;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.camel.spi.ExecutorServiceManager;
import org.jspecify.annotations.Nullable;

/** One listening port: it finds each peer the desk that it asks for, and refuses those whom that does not admit. */
final class SrtPort {
    private static final long AUTHORIZER_MILLIS = 500;
    private static final int MOST_AUTHORIZING = 4;
    private static final long TIDY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** Guarded by {@link Ports}. */
    int users;

    private final Map<SocketOption, Long> options;
    private final List<Desk> desks = new CopyOnWriteArrayList<>();

    /** Only the handshakes, which come one at a time, use this. */
    private final List<Ticket> tickets = new ArrayList<>();

    private final ExecutorService authorizing;
    private final SrtListener listener;
    private final Thread thread;
    private volatile boolean closed;

    private record Ticket(Desk desk, String name, SrtListener.Handshake handshake) {}

    private static final class Refusal extends Exception {
        private static final long serialVersionUID = 1L;
        final int code;

        /** Whether the peer's name had passed {@code allowedStreamIds} and the authorizer. */
        final boolean approved;

        Refusal(int code, String why) {
            this(code, why, false);
        }

        Refusal(int code, String why, boolean approved) {
            super(why + " (SRT code " + code + ")", null, false, false);
            this.code = code;
            this.approved = approved;
        }
    }

    SrtPort(InetSocketAddress address, SocketOptions socket, ExecutorServiceManager threads) throws IOException {
        options = socket.numbers();
        authorizing = new ThreadPoolExecutor(
                0,
                MOST_AUTHORIZING,
                10,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                task -> threads.newThread("Media-authorizer", task));
        // Each desk has its own passphrase, which is set in the handshake.
        listener = new SrtListener(address, new SocketOptions(options, null, null), this::answer);
        thread = threads.newThread("Media-accept", this::run);
        thread.start();
    }

    private void run() {
        long tidied = System.nanoTime();
        try (listener) {
            while (!closed) {
                listener.accept();
                if (System.nanoTime() - tidied > TIDY_NANOS) {
                    tidied = System.nanoTime();
                    desks.forEach(Desk::tidy);
                }
            }
        }
    }

    void add(Desk desk, Resources until) {
        SrtTarget target = desk.settings().target();
        if (!options.equals(desk.settings().socket().numbers())) {
            throw new IllegalArgumentException(
                    target + " is open with other socket options, " + options + "; give its endpoints the same");
        }
        if (!target.sends() && desks.stream().anyMatch(SrtPort::receives)) {
            throw new IllegalArgumentException("Another route already takes the publishers of " + target
                    + "; choose between them there, by the header CamelMediaName");
        }
        desks.add(desk);
        until.own(() -> desks.remove(desk));
    }

    private static boolean receives(Desk desk) {
        return !desk.settings().target().sends();
    }

    private SrtDecision answer(SrtListener.Handshake handshake) {
        StreamId id = StreamId.parse(handshake.streamId());
        List<Desk> present = List.copyOf(desks);
        if (present.isEmpty()) {
            return SrtDecision.reject(SrtDecision.NOT_FOUND);
        }
        Desk desk = present.stream()
                .filter(SrtPort::receives)
                .filter(any -> id.allows(true))
                .findFirst()
                .orElse(present.get(0));
        String name = id.fault().isPresent() ? "" : id.name();
        try {
            if (id.fault().isPresent()) {
                throw new Refusal(
                        SrtDecision.BAD_REQUEST,
                        "its stream id cannot name a stream: " + id.fault().get());
            }
            desk = receives(desk) && id.allows(true) ? desk : sender(id, present);
            return admit(
                    desk,
                    new SrtRequest(handshake.streamId(), name, receives(desk), id.parts(), handshake.peer()),
                    handshake);
        } catch (Refusal refusal) {
            // A name that has not been approved may be a key with one letter wrong.
            boolean guarded =
                    present.stream().anyMatch(any -> any.settings().admission().guardsNames());
            desk.connections()
                    .refused(
                            guarded && !refusal.approved ? "" : name,
                            Addresses.text(handshake.peer()),
                            String.valueOf(refusal.getMessage()));
            return SrtDecision.reject(refusal.code);
        }
    }

    private static Desk sender(StreamId id, List<Desk> present) throws Refusal {
        List<Desk> senders = present.stream()
                .filter(desk -> !receives(desk) && id.allows(false))
                .toList();
        if (senders.isEmpty()) {
            throw new Refusal(SrtDecision.BAD_MODE, "the mode in its stream id is not one that this port has");
        }
        if (id.name().isEmpty()) {
            if (senders.stream().mapToInt(desk -> desk.streams().size()).sum() > 1) {
                throw new Refusal(
                        SrtDecision.BAD_REQUEST, "the port has several streams, and it names none in a stream id");
            }
            return senders.stream()
                    .filter(desk -> !desk.streams().isEmpty())
                    .findFirst()
                    .orElse(senders.get(0));
        }
        return senders.stream()
                .filter(desk -> desk.streams().contains(id.name()))
                .findFirst()
                .or(() ->
                        senders.stream().filter(desk -> desk.expects(id.name())).findFirst())
                .orElseThrow(() -> new Refusal(SrtDecision.NOT_FOUND, "there is no such stream"));
    }

    private SrtDecision admit(Desk desk, SrtRequest request, SrtListener.Handshake handshake) throws Refusal {
        Admission admission = desk.settings().admission();
        if (!admission.allows(request.name())) {
            throw new Refusal(SrtDecision.FORBIDDEN, "it is not in allowedStreamIds");
        }
        String passphrase = authorize(admission.authorizer(), request)
                .passphrase()
                .orElse(desk.settings().socket().passphrase());
        String name = request.publishing() ? PublishersConsumer.streamOf(request, desk.settings()) : request.name();
        tickets.removeIf(ticket -> !ticket.handshake.alive());
        List<Ticket> others =
                tickets.stream().filter(ticket -> ticket.desk.equals(desk)).toList();
        boolean second = request.publishing() && others.stream().anyMatch(ticket -> ticket.name.equals(name));
        if (second && !admission.takeOver() && !handshake.bonded()) {
            throw new Refusal(
                    SrtDecision.CONFLICT,
                    "that stream has a publisher; give each its own stream id, or set takeOver=true",
                    true);
        }
        if (!second && others.size() >= admission.maxConnections()) {
            throw new Refusal(
                    SrtDecision.OVERLOAD, "the endpoint has its maxConnections of " + admission.maxConnections(), true);
        }
        tickets.add(new Ticket(desk, name, handshake));
        handshake.then(
                link -> desk.take(link, request),
                () -> desk.connections()
                        .refused(
                                name,
                                Addresses.text(request.peer()),
                                "its handshake failed; check that its passphrase is the same"));
        return passphrase == null ? SrtDecision.accept() : SrtDecision.accept(passphrase);
    }

    private SrtDecision authorize(@Nullable SrtAuthorizer authorizer, SrtRequest request) throws Refusal {
        if (authorizer == null) {
            return SrtDecision.accept();
        }
        FutureTask<SrtDecision> asked = new FutureTask<>(() -> {
            SrtDecision decision = Objects.requireNonNull(authorizer.authorize(request));
            decision.passphrase().ifPresent(SocketOptions::checkPassphrase);
            return decision;
        });
        try {
            authorizing.execute(asked);
            SrtDecision decision = asked.get(AUTHORIZER_MILLIS, TimeUnit.MILLISECONDS);
            if (decision.rejectCode() != 0) {
                throw new Refusal(decision.rejectCode(), "the authorizer refused it");
            }
            return decision;
        } catch (ExecutionException e) {
            // Its message may quote the stream id, and with it a password.
            throw new Refusal(
                    SrtDecision.INTERNAL_ERROR,
                    "the authorizer threw "
                            + Objects.requireNonNullElse(e.getCause(), e)
                                    .getClass()
                                    .getName() + ", or gave a passphrase that has not 10 to 79 characters");
        } catch (TimeoutException | RejectedExecutionException | InterruptedException e) {
            asked.cancel(true);
            throw new Refusal(
                    SrtDecision.INTERNAL_ERROR, "the authorizer did not answer within " + AUTHORIZER_MILLIS + "ms");
        }
    }

    void close() throws InterruptedException {
        closed = true;
        authorizing.shutdownNow();
        thread.join(2 * AUTHORIZER_MILLIS);
    }
}
