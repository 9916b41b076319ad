package io.camelmedia.internal.stream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.internal.base.job.Resources;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private final FakeTransport transport = new FakeTransport();

    @AfterEach
    void stop() {
        transport.close();
    }

    @Property(seed = "1", tries = 3000)
    void aStarIsAnyTextAndNothingElseIsSpecial(
            @ForAll @Chars({'a', '.', '*'}) @StringLength(max = 5) String pattern,
            @ForAll @Chars({'a', '.'}) @StringLength(max = 5) String name) {
        assertThat(new Admission(List.of(pattern), 1, false, false).allows(name))
                .isEqualTo(name.matches(pattern.replace(".", "\\.").replace("*", ".*")));
    }

    @Test
    void eachRefusalHasItsStatusAndOnlyAnAuthorizedNameIsReported() throws Exception {
        transport.consumer(new Admission(List.of("live/*"), 1, false, false));
        FakeTransport.Peer first = transport.connect("live/a", true);

        assertThat(transport.status("live/../x", true)).isEqualTo(AccessDenied.BAD_REQUEST);
        assertThat(transport.status("secret", true)).isEqualTo(AccessDenied.FORBIDDEN);
        assertThat(transport.status("live/a", false)).isEqualTo(AccessDenied.BAD_MODE);
        assertThat(transport.status("live/a", true)).isEqualTo(AccessDenied.CONFLICT);
        assertThat(transport.status("live/b?token=secret", true)).isEqualTo(AccessDenied.OVERLOAD);
        assertThat(transport.reports)
                .containsExactly("refused ", "refused ", "refused ", "refused live/a", "refused live/b");

        first.alive = false;
        assertThat(transport.status("live/b", true)).isZero();
    }

    @Test
    void aPeerCountsFromItsAdmissionAndASecondPathOfAPublisherIsNoRival() throws Exception {
        transport.consumer(new Admission(List.of(), 1, false, false));
        for (boolean redundant : new boolean[] {false, true}) {
            AccessRequest<?, ?> request = transport.ports.get(1).request("a", true, true, "peer");
            request.route();
            assertThat(request.publishing()).isTrue();
            request.reserve(() -> true, redundant);
        }
        assertThat(transport.status("b", true)).isEqualTo(AccessDenied.OVERLOAD);
    }

    @Test
    void aPortIsOpenUntilItsLastEndpointStopsAndItsPeersAreToldFirst() throws Exception {
        Resources first = new Resources();
        Resources second = new Resources();
        transport.producer(new FakeTransport.Endpoint(1, "", FakeTransport.ANYONE), "a", first);
        transport.producer(new FakeTransport.Endpoint(1, "", FakeTransport.ANYONE), "b", second);
        transport.connect("b", false);

        first.close();
        assertThat(transport.status("a", false)).isEqualTo(AccessDenied.NOT_FOUND);
        second.close();
        assertThat(transport.reports).containsExactly("refused a", "closed b: its route has stopped", "port closed");
    }

    @Test
    void aPortHasOneConsumerAndOneSetOfOptions() throws Exception {
        transport.consumer(FakeTransport.ANYONE);

        assertThatThrownBy(() -> transport.consumer(FakeTransport.ANYONE))
                .hasMessageContaining("Another route already takes the publishers of fake://1");
        assertThatThrownBy(() -> transport.producer(
                        new FakeTransport.Endpoint(1, "other", FakeTransport.ANYONE), null, transport.running))
                .hasMessageContaining("is open with other socket options");
        transport.close();
        assertThat(transport.ports).isEmpty();
    }
}
