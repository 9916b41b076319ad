package io.camelmedia.internal.stream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.server.FakeTransport.Peer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PublishersTest {
    private final FakeTransport transport = new FakeTransport();
    private final Job job = Job.unwatched("test");

    @AfterEach
    void stop() {
        transport.close();
    }

    /** Returns the next stream, whose first connection is being read. */
    private Publication<Peer> next(boolean hasMedia) throws Exception {
        Publication<Peer> stream = transport.published.poll(10, TimeUnit.SECONDS);
        stream.connect(job, () -> false);
        if (hasMedia) {
            stream.markStarted();
        }
        return stream;
    }

    @Test
    void aPublisherThatReturnsContinuesItsStream() throws Exception {
        transport.consumer(FakeTransport.ANYONE);
        Peer first = transport.connect("", true);
        Publication<Peer> stream = next(true);
        assertThat(stream.name()).isEqualTo("live");

        first.alive = false;
        assertThat(stream.listens()).isTrue();
        Peer second = transport.connect("live", true);
        stream.connect(job, () -> false);

        assertThat(second.read).isTrue();
        assertThat(first.closed).as("its last packets are still to be read").isFalse();
        assertThat(stream.publisher()).isSameAs(first);
    }

    @Test
    void aSecondPublisherTakesOverEvenAtTheLimit() throws Exception {
        transport.consumer(new Admission(List.of(), 1, true, false));
        transport.connect("a", true);
        Publication<Peer> stream = next(true);

        Peer second = transport.connect("a", true);
        Peer third = transport.connect("a", true);
        stream.connect(job, () -> false);

        assertThat(transport.reports)
                .containsExactly(
                        "closed a: another publisher has taken over", "closed a: another publisher has taken over");
        assertThat(List.of(second.read, third.read)).containsExactly(false, true);
    }

    @Test
    void aStreamWithoutMediaHasNoGraceAndItsSuccessorKnowsWhenItsRouteIsDone() throws Exception {
        Publishers<Peer> publishers = transport.consumer(FakeTransport.ANYONE);
        Peer silent = transport.connect("a", true);
        Publication<Peer> first = next(false);
        silent.alive = false;
        assertThat(first.listens()).isFalse();

        transport.connect("a", true);
        Publication<Peer> second = next(true);
        assertThat(second.predecessorFinished()).isFalse();
        transport.finish(first);
        await().until(second::predecessorFinished);

        assertThat(publishers.idle()).isFalse();
        transport.finish(second);
        await().until(publishers::idle);
    }

    @Test
    void atTheLimitTheStreamThatHasWaitedLongestGivesWay() throws Exception {
        transport.consumer(new Admission(List.of(), 3, false, false));
        List<Publication<Peer>> streams = new ArrayList<>();
        for (String name : List.of("connected", "oldest", "newer")) {
            Peer peer = transport.connect(name, true);
            streams.add(next(true));
            peer.alive = name.equals("connected");
        }

        transport.connect("newest", true);
        next(true);

        assertThat(streams).extracting(Publication::exhausted).containsExactly(false, true, false);
        assertThatThrownBy(() -> streams.get(1).connect(job, () -> false)).hasMessage("its publisher has not returned");
    }

    @Test
    void aPeerThatIsNeverReadOrComesAfterTheStopIsClosed() throws Exception {
        Publishers<Peer> publishers = transport.consumer(FakeTransport.ANYONE);
        transport.connect("a", true);
        transport.finish(transport.published.poll(10, TimeUnit.SECONDS));
        await().until(publishers::idle);
        assertThat(transport.reports).containsExactly("closed a: its exchange has ended");

        publishers.stop();
        assertThat(transport.connect("b", true).closed).isTrue();
        assertThat(publishers.idle()).isTrue();
    }
}
