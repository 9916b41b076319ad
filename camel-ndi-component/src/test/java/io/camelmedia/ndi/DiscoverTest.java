package io.camelmedia.ndi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.ndi.api.NdiSource;
import io.camelmedia.ndi.api.NdiSourceEvent;
import io.camelmedia.testing.Background;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Rig;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("live")
class DiscoverTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aSourceAppearsMovesAndGoesAndIsThenStale() {
        NdiRig ndi = new NdiRig(rig);
        Live discovery = new Live(
                rig,
                "ndi:discover?extraIps=127.0.0.1&groups=news,sport",
                route -> route.setBody(exchange -> List.of(
                        exchange.getMessage().getBody(), exchange.getMessage().getHeader(NdiConstants.INVENTORY))));
        String inventory = rig.route("ndi:discover?extraIps=127.0.0.1&groups=news&wait=0s");
        ndi.camera("Elsewhere", "channels=0 groups=drama");
        Background camera = ndi.camera("Cam 1", "channels=0 groups=news");

        List<?> first = discovery.next(List.class);
        NdiSourceEvent appeared = (NdiSourceEvent) first.get(0);
        assertThat(appeared.type() + " " + appeared.source().name()).matches("APPEARED .* \\(Cam 1\\)");
        assertThat(first.get(1)).isEqualTo(List.of(appeared.source()));
        Live.until(() -> assertThat(rig.call(inventory, null, Map.of()).getBody(List.class))
                .hasSize(1));

        camera.end();
        Background squatter = ndi.camera("Takes its port", "channels=0 groups=drama");
        Live.until(() -> assertThat(squatter.output()).contains("sending"));
        Background moved = ndi.camera("Cam 1", "channels=0 groups=news");
        NdiSourceEvent change = (NdiSourceEvent) discovery.next(List.class).get(0);
        assertThat(change.type()).isEqualTo(NdiSourceEvent.Type.ADDRESS_CHANGED);
        assertThat(change.source().address()).isNotEqualTo(appeared.source().address());

        moved.end();
        NdiSourceEvent gone = (NdiSourceEvent) discovery.next(List.class).get(0);
        assertThat(gone.type()).isEqualTo(NdiSourceEvent.Type.GONE);
        assertThat(gone.source().firstSeen()).isEqualTo(appeared.source().firstSeen());
        Live.until(() -> assertThat(
                        (List<?>) rig.call(inventory, null, Map.of()).getBody())
                .singleElement()
                .matches(source -> !((NdiSource) source).visible()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ndi:Cam?address=10.0.0.5 | write a host and a port",
                "ndi:Cam?bandwidth=low | choose from full, preview",
                "ndi:Cam?extraIps=a;b | separated by commas",
                "ndi:Cam?name=../x | inside the sink",
                "ndi:discover?address=a:1 | address is not an option of from: ndi:discover",
                "ndi:Cam | install it from https://ndi.video"
            })
    void aWrongOptionOrAMissingRuntimeFailsAtTheStart(String uri, String advice) {
        rig.context()
                .getComponent("ndi", NdiComponent.class)
                .setLibrary(rig.file("").toString());

        assertThat(Causes.chain(catchThrowable(
                                () -> rig.routes(builder -> builder.from(uri).to("direct:x"))))
                        .toString())
                .contains(advice);
    }
}
