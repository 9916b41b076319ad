package io.camelmedia.app.internal.restream;

import io.camelmedia.app.internal.restream.PipelineSpec.Link;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.app.internal.web.Problem;
import io.camelmedia.internal.base.text.Values;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Pairs the links of a request with the stored ones that they replace, and puts secrets back where the request has masks.
 * A stored link is paired at most once, and its secrets stay with its host. A mask that could stand for either of two is refused.
 */
final class StoredLinks {
    private final List<Link> asked;
    private final List<Link> unpaired;
    private final Map<Integer, Link> pairs = new HashMap<>();

    private StoredLinks(List<Link> asked, List<Link> stored) {
        this.asked = asked;
        unpaired = new ArrayList<>(stored);
    }

    static Link input(Link asked, @Nullable Link stored) {
        return restored(asked, stored, "input");
    }

    /** Returns the outputs with their secrets, and each with an id of its own. */
    static List<Link> outputs(List<Link> asked, List<Link> stored) {
        StoredLinks links = new StoredLinks(asked, stored);
        // An output that was copied has its original's id. The one with masks needs it more.
        links.places(link -> link.id() != null && masked(link)).forEach(links::pairById);
        links.places(link -> link.id() != null).forEach(links::pairById);
        links.places(link -> !masked(link)).forEach(links::pairWithEqual);
        links.pairByLooks();
        return IntStream.range(0, asked.size()).mapToObj(links::output).toList();
    }

    private Link output(int place) {
        Link stored = pairs.get(place);
        String id = asked.get(place).id();
        if (stored == null && id != null && masked(asked.get(place))) {
            boolean taken = pairs.values().stream().anyMatch(other -> id.equals(other.id()));
            throw Problem.invalid(
                    field(place) + ".id",
                    "is " + Values.printable(id) + ", which "
                            + (taken ? "another output of the request has too" : "no stored output has")
                            + "; correct the id, or where a part is hidden, write it out again");
        }
        return restored(asked.get(place), stored, field(place)).withId(stored == null ? Ids.next() : stored.id());
    }

    private static String field(int place) {
        return "outputs[" + place + "]";
    }

    /** Returns where the request has such links that are not paired yet. */
    private List<Integer> places(Predicate<Link> wanted) {
        return IntStream.range(0, asked.size())
                .filter(place -> !pairs.containsKey(place) && wanted.test(asked.get(place)))
                .boxed()
                .toList();
    }

    private void pair(int place, Link stored) {
        pairs.put(place, stored);
        unpaired.remove(stored);
    }

    private void pairById(int place) {
        unpaired.stream()
                .filter(stored -> Objects.equals(stored.id(), asked.get(place).id()))
                .findFirst()
                .ifPresent(stored -> pair(place, stored));
    }

    private void pairWithEqual(int place) {
        unpaired.stream()
                .filter(stored -> stored.withId(null).equals(asked.get(place).withId(null)))
                .findFirst()
                .ifPresent(stored -> pair(place, stored));
    }

    /** Outputs that look the same and have no ids are taken in order, but only if all of them have come back. */
    private void pairByLooks() {
        Map<List<Link>, List<Integer>> claims = new LinkedHashMap<>();
        for (int place : places(link -> link.id() == null && masked(link))) {
            claims.computeIfAbsent(likeliest(asked.get(place)), none -> new ArrayList<>())
                    .add(place);
        }
        claims.remove(List.<Link>of());
        claims.forEach((stored, places) -> {
            Link first = asked.get(places.get(0));
            if (stored.size() != places.size()
                    || Collections.frequency(asked, first) != places.size()
                    || !unpaired.containsAll(stored)) {
                throw Problem.invalid(
                        field(places.get(0)) + "." + maskedField(first).orElseThrow(),
                        "is hidden, and it is not clear which stored output it belongs to; send the output's id with it, or write it out again");
            }
            IntStream.range(0, places.size()).forEach(i -> pair(places.get(i), stored.get(i)));
        });
    }

    private List<Link> likeliest(Link link) {
        return Stream.<Predicate<Link>>of(
                        stored -> stored.shown().withId(null).equals(link),
                        stored -> Objects.equals(stored.shownUrl(), link.url()),
                        stored -> true)
                .map(alike -> unpaired.stream()
                        .filter(stored -> samePeer(link, stored) && alike.test(stored))
                        .toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Returns whether a stored link's secrets would go where they went before. A listener sends its own to nobody. */
    private static boolean samePeer(Link asked, Link stored) {
        if (!asked.type().equals(stored.type())) {
            return false;
        }
        // Release 1 showed the path of an RTSP push, as it is still shown for an input, which has no id.
        if (Objects.equals(asked.url(), stored.shownUrl())
                || Objects.equals(asked.url(), stored.withId(null).shownUrl())) {
            return true;
        }
        return asked.srt() != null
                && asked.listen() == stored.listen()
                && (asked.listen()
                        || asked.uri().getHost().equalsIgnoreCase(stored.uri().getHost()));
    }

    private static boolean masked(Link link) {
        return maskedField(link).isPresent();
    }

    private static Optional<String> maskedField(Link link) {
        PipelineSpec.Srt srt = link.srt();
        if (srt == null) {
            return Optional.ofNullable(link.url())
                    .filter(url -> url.contains(PipelineSpec.HIDDEN))
                    .map(url -> "url");
        }
        return PipelineSpec.HIDDEN.equals(srt.passphrase())
                ? Optional.of("passphrase")
                : Optional.of("streamId").filter(field -> PipelineSpec.HIDDEN.equals(srt.streamId()));
    }

    private static Link restored(Link asked, @Nullable Link stored, String field) {
        Link whole = asked;
        if (masked(asked) && stored != null && samePeer(asked, stored)) {
            PipelineSpec.Srt given = asked.srt();
            PipelineSpec.Srt kept = stored.srt();
            whole = given == null || kept == null
                    ? asked.withSecrets(stored.url(), null)
                    : asked.withSecrets(
                            asked.url(),
                            new PipelineSpec.Srt(
                                    secret(given.passphrase(), kept.passphrase()),
                                    secret(given.streamId(), kept.streamId()),
                                    given.latency()));
        }
        maskedField(whole).ifPresent(name -> {
            throw Problem.invalid(
                    field + "." + name,
                    "has a part that was hidden; write it out again, since none is stored for this address");
        });
        return whole;
    }

    private static @Nullable String secret(@Nullable String given, @Nullable String kept) {
        return kept != null && PipelineSpec.HIDDEN.equals(given) ? kept : given;
    }
}
