package io.camelmedia.internal.stream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.internal.stream.server.FakeTransport.Peer;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ReadersTest {
    private final FakeTransport transport = new FakeTransport();
    private final Map<Peer, String> reading = new HashMap<>();

    @AfterEach
    void stop() {
        transport.close();
    }

    private Readers<Peer>.Offer offer(Readers<Peer> readers, String name) {
        return readers.offer(name, peer -> {
            reading.put(peer, name);
            return () -> {
                reading.remove(peer);
                return 100;
            };
        });
    }

    @Test
    void aReaderWaitsOnlyForANameThatIsExpected() throws Exception {
        Readers<Peer> readers = transport.producer("news");
        Peer early = transport.connect("news", false);
        assertThat(transport.status("sport", false)).isEqualTo(AccessDenied.NOT_FOUND);

        assertThat(offer(readers, "sport").hasReaders()).isFalse();
        offer(readers, "news");
        Peer late = transport.connect("sport", false);

        assertThat(reading).isEqualTo(Map.of(early, "news", late, "sport"));
    }

    @Test
    void aReaderThatNamesNoStreamGetsTheOnlyOneWhicheverProducerHasIt() throws Exception {
        Readers<Peer> first = transport.producer(null);
        offer(transport.producer(null), "a");
        Peer reader = transport.connect("", false);
        assertThat(reading).isEqualTo(Map.of(reader, "a"));

        offer(first, "b");
        assertThat(transport.status("", false)).isEqualTo(AccessDenied.BAD_REQUEST);
    }

    @Test
    void readersThatLeaveAndThoseAtTheEndAreDetachedOnceAndCounted() throws Exception {
        Readers<Peer> readers = transport.producer("later");
        Readers<Peer>.Offer offer = offer(readers, "a");
        transport.connect("later", false).alive = false;
        transport.connect("a", false).alive = false;
        Peer staying = transport.connect("a", false);

        transport.ports.get(1).removeClosedReaders();
        assertThat(offer.readers()).containsExactly(staying);
        offer.close();
        offer.close();

        assertThat(reading).isEmpty();
        assertThat(offer.bytes()).isEqualTo(200);
        assertThat(transport.reports)
                .containsExactly(
                        "closed later: the peer has left",
                        "closed a: the peer has left",
                        "closed a: the stream has ended");
    }

    @Test
    void aNameIsOfferedOnceUntilItIsWithdrawn() throws Exception {
        Readers<Peer> readers = transport.producer(null);
        Readers<Peer>.Offer first = offer(readers, "a");
        assertThatThrownBy(() -> offer(readers, "a"))
                .hasMessageContaining("Another stream named a is already on fake://1");

        first.withdraw();
        Readers<Peer>.Offer second = offer(readers, "a");
        first.close();
        transport.connect("a", false);

        assertThat(second.hasReaders()).isTrue();
    }
}
