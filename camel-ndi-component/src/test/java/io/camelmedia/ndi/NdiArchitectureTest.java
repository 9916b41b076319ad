package io.camelmedia.ndi;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.TransportRules;
import org.junit.jupiter.api.Test;

class NdiArchitectureTest {
    private static final TransportRules RULES = new TransportRules("io.camelmedia.ndi");

    @Test
    void itUsesTheseInternalTypesAndNoOthers() {
        assertThat(RULES.internalTypes())
                .containsExactlyInAnyOrder(
                        "base.NativeHandle",
                        "base.Rational",
                        "base.Size",
                        "base.Time",
                        "base.format.AudioFormat",
                        "base.format.Colour",
                        "base.format.Limits",
                        "base.format.VideoFormat",
                        "base.job.Resources",
                        "base.text.Values",
                        "stream.transport.Connection",
                        "stream.transport.Dialer",
                        "stream.transport.RawConnection",
                        "stream.transport.RawFrame",
                        "stream.transport.RawSink",
                        "transport.ClientConsumer",
                        "transport.Monitor",
                        "transport.RawProducer",
                        "transport.TransportComponent",
                        "transport.TransportOptions",
                        "transport.TransportSettings");
    }

    @Test
    void onlyOnePackageTouchesNativeCodeAndItKnowsNoCamel() {
        RULES.checkNativeCodeIsIn("..runtime");
    }

    @Test
    void packagesHaveNoCycles() {
        RULES.checkNoCycles();
    }
}
