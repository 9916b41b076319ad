package io.camelmedia.srt;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.TransportRules;
import org.junit.jupiter.api.Test;

class SrtArchitectureTest {
    private static final TransportRules RULES = new TransportRules("io.camelmedia.srt");

    @Test
    void itUsesTheseInternalTypesAndNoOthers() {
        assertThat(RULES.internalTypes())
                .containsExactlyInAnyOrder(
                        "base.Time",
                        "base.job.Resources",
                        "base.text.Causes",
                        "base.text.Names",
                        "base.text.Values",
                        "stream.server.AccessDenied",
                        "stream.server.AccessRequest",
                        "stream.server.Admission",
                        "stream.server.SharedPorts",
                        "stream.server.StreamServer",
                        "stream.transport.Connection",
                        "stream.transport.Dialer",
                        "stream.transport.FfmpegSocket",
                        "stream.transport.MpegTsConnection",
                        "transport.ClientConsumer",
                        "transport.ConnectionEvents",
                        "transport.Monitor",
                        "transport.MpegTsClientProducer",
                        "transport.MpegTsServerProducer",
                        "transport.ServerConsumer",
                        "transport.TransportComponent",
                        "transport.TransportOptions",
                        "transport.TransportSettings");
    }

    @Test
    void onlyOnePackageTouchesNativeCodeAndItKnowsNoCamel() {
        RULES.checkNativeCodeIsIn("..socket");
    }

    @Test
    void packagesHaveNoCycles() {
        RULES.checkNoCycles();
    }
}
