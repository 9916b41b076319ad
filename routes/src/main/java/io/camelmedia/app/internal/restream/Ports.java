package io.camelmedia.app.internal.restream;

import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Who listens on which port. A pipeline that is stopped keeps its own, so that it can always start again. */
record Ports(int apiPort, Collection<PipelineSpec> pipelines) {
    /** One port that is in use. */
    record Use(
            String protocol,
            int port,
            String holder,
            @Nullable String pipeline,
            boolean active) {}

    List<Use> all() {
        List<Use> uses = new ArrayList<>(List.of(new Use("tcp", apiPort, "the control API", null, true)));
        for (PipelineSpec spec : pipelines) {
            spec.links()
                    .forEach((field, link) -> link.port()
                            .ifPresent(port -> uses.add(new Use(
                                    port.split("/", 2)[0],
                                    link.uri().getPort(),
                                    "the " + (field.equals("input") ? "input" : "output") + " of the pipeline '"
                                            + spec.name() + "'",
                                    spec.id(),
                                    spec.active()))));
        }
        uses.sort(Comparator.comparingInt(Use::port));
        return uses;
    }

    /** Throws a conflict that names the holder of any port that a pipeline cannot have. It takes the version of it that is running, if one is. */
    void check(PipelineSpec spec, @Nullable PipelineSpec running) {
        Map<String, String> holders = new HashMap<>();
        all().stream()
                .filter(use -> !spec.id().equals(use.pipeline))
                .forEach(use -> holders.put(use.protocol + "/" + use.port, use.holder));
        Set<String> own = running == null
                ? Set.of()
                : running.links().values().stream()
                        .flatMap(link -> link.port().stream())
                        .collect(Collectors.toSet());
        spec.links()
                .forEach((field, link) -> link.port().ifPresent(port -> {
                    String holder = holders.putIfAbsent(port, "another part of this pipeline");
                    if (holder != null
                            || (spec.active()
                                    && !own.contains(port)
                                    && !free(field, link.uri(), port.startsWith("udp")))) {
                        throw new Problem(
                                409,
                                field + ".port",
                                "Port " + link.uri().getPort() + " is in use by "
                                        + Objects.requireNonNullElse(holder, "another program") + "; choose another");
                    }
                }));
    }

    private static boolean free(String field, URI uri, boolean udp) {
        InetSocketAddress address = new InetSocketAddress(uri.getHost(), uri.getPort());
        if (!address.isUnresolved() && address.getAddress().isMulticastAddress()) {
            return true;
        }
        try (NetworkChannel probe = udp ? DatagramChannel.open() : ServerSocketChannel.open()) {
            probe.bind(address);
            return true;
        } catch (IOException | UnresolvedAddressException e) {
            if (String.valueOf(e.getMessage()).contains("in use")) {
                return false;
            }
            throw Problem.invalid(
                    field + ".url",
                    "cannot be listened on (" + Causes.describe(e) + "); give an address of this machine, or 0.0.0.0");
        }
    }
}
