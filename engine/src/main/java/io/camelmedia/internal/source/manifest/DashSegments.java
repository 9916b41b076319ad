package io.camelmedia.internal.source.manifest;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.source.fetch.ResourceRange;
import io.lindstrom.mpd.data.AdaptationSet;
import io.lindstrom.mpd.data.Period;
import io.lindstrom.mpd.data.Representation;
import io.lindstrom.mpd.data.Segment;
import io.lindstrom.mpd.data.SegmentBase;
import io.lindstrom.mpd.data.SegmentList;
import io.lindstrom.mpd.data.SegmentTemplate;
import io.lindstrom.mpd.data.URLType;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The segments of one representation, from a template, a list or a single file (ISO/IEC 23009-1, 5.3.9). Each attribute
 * is inherited from the adaptation set and then the period. A fault is an {@link IllegalArgumentException}.
 *
 * @param length the period's duration in microseconds
 * @param elapsed how much of a live period has gone by, or {@link Time#NEVER}
 */
record DashSegments(URI base, Period period, AdaptationSet set, Representation rung, long length, long elapsed) {
    private static final int LIVE_SEGMENTS = 100;
    private static final Pattern IDENTIFIER = Pattern.compile("\\$(\\w*)(?:%0(\\d{1,2})d)?\\$");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,18})-(\\d{1,18})");

    private <T> Optional<T> template(Function<SegmentTemplate, T> attribute) {
        return first(
                Stream.of(rung.getSegmentTemplate(), set.getSegmentTemplate(), period.getSegmentTemplate()), attribute);
    }

    private <T> Optional<T> list(Function<SegmentList, T> attribute) {
        return first(Stream.of(rung.getSegmentList(), set.getSegmentList(), period.getSegmentList()), attribute);
    }

    private <T> Optional<T> single(Function<SegmentBase, T> attribute) {
        return first(Stream.of(rung.getSegmentBase(), set.getSegmentBase(), period.getSegmentBase()), attribute);
    }

    private static <E, T> Optional<T> first(Stream<E> levels, Function<E, T> attribute) {
        return levels.filter(Objects::nonNull)
                .map(attribute)
                .filter(value -> value != null && !(value instanceof List<?> items && items.isEmpty()))
                .findFirst();
    }

    private Rational timeBase() {
        return new Rational(
                1,
                Math.toIntExact(template(SegmentTemplate::getTimescale)
                        .or(() -> list(SegmentList::getTimescale))
                        .or(() -> single(SegmentBase::getTimescale))
                        .orElse(1L)));
    }

    private long offsetTicks() {
        return template(SegmentTemplate::getPresentationTimeOffset)
                .or(() -> list(SegmentList::getPresentationTimeOffset))
                .or(() -> single(SegmentBase::getPresentationTimeOffset))
                .orElse(0L);
    }

    /** Returns the media time, in microseconds, at which the period starts. */
    long offset() {
        return timeBase().toMicros(offsetTicks());
    }

    /** Takes where the period starts, in microseconds. */
    List<RemotePresentation.Segment> segments(long start) {
        List<RemotePresentation.Segment> segments = new ArrayList<>();
        java.util.function.Consumer<ResourceRange> header =
                resource -> segments.add(RemotePresentation.Segment.clear(resource, Time.NONE));
        Optional<String> media = template(SegmentTemplate::getMedia);
        if (media.isPresent()) {
            template(SegmentTemplate::getInitialization)
                    .map(name -> fill(name, 0, 0))
                    .ifPresent(header);
            template(SegmentTemplate::getInitializationElement)
                    .map(this::resource)
                    .ifPresent(header);
            long number = template(SegmentTemplate::getStartNumber).orElse(1L);
            times().forEach((count, time) -> segments.add(RemotePresentation.Segment.clear(
                    fill(media.get(), number + count, time), start + timeBase().toMicros(time - offsetTicks()))));
            return segments;
        }
        list(SegmentList::getInitialization).map(this::resource).ifPresent(header);
        long place = start + list(SegmentList::getStartNumber).orElse(1L);
        for (ResourceRange resource : list(SegmentList::getSegmentURLs)
                .map(urls -> urls.stream()
                        .map(segment -> resource(segment.getMedia(), segment.getMediaRange()))
                        .toList())
                .orElse(List.of(ResourceRange.whole(base)))) {
            segments.add(RemotePresentation.Segment.clear(resource, place++));
        }
        return segments;
    }

    /** Returns each segment's time, by how many come before it. Of an open-ended live run, only the last that are complete. */
    private Map<Long, Long> times() {
        long end = offsetTicks() + timeBase().fromMicros(Math.min(length, elapsed));
        List<Segment> timeline = template(SegmentTemplate::getSegmentTimeline)
                .orElseGet(() -> List.of(Segment.builder()
                        .withT(offsetTicks())
                        .withD(template(SegmentTemplate::getDuration).orElse(0L))
                        .withR(-1L)
                        .build()));
        Map<Long, Long> times = new LinkedHashMap<>();
        long time = 0;
        long before = 0;
        for (int i = 0; i < timeline.size(); i++) {
            Segment entry = timeline.get(i);
            if (entry.getD() <= 0) {
                throw new IllegalArgumentException("a segment has no duration");
            }
            time = Objects.requireNonNullElse(entry.getT(), time);
            long count = Objects.requireNonNullElse(entry.getR(), 0L) + 1;
            if (count <= 0) {
                // It repeats up to the next entry, or to the period's end.
                long until = i + 1 < timeline.size()
                        ? Objects.requireNonNullElse(timeline.get(i + 1).getT(), end)
                        : end;
                count = Math.max(
                        0,
                        elapsed <= length
                                ? Math.floorDiv(until - time, entry.getD())
                                : -Math.floorDiv(time - until, entry.getD()));
            }
            for (long repeat = elapsed == Time.NEVER ? 0 : Math.max(0, count - LIVE_SEGMENTS);
                    repeat < count;
                    repeat++) {
                times.put(before + repeat, time + repeat * entry.getD());
                checkCount(times.size());
            }
            time += count * entry.getD();
            before += count;
        }
        return times;
    }

    static void checkCount(long segments) {
        if (segments > RemotePresentation.MOST_SEGMENTS) {
            throw new IllegalArgumentException("it has more than " + RemotePresentation.MOST_SEGMENTS + " segments");
        }
    }

    private ResourceRange fill(String template, long number, long time) {
        String reference = IDENTIFIER.matcher(template).replaceAll(match -> {
            String value = switch (match.group(1)) {
                case "" -> "$";
                case "RepresentationID" -> String.valueOf(rung.getId());
                case "Number" -> Long.toString(number);
                case "Time" -> Long.toString(time);
                case "Bandwidth" -> Long.toString(rung.getBandwidth());
                default -> throw new IllegalArgumentException("a template has the unknown part " + match.group());
            };
            int width = match.group(2) == null ? 0 : Integer.parseInt(match.group(2));
            return Matcher.quoteReplacement("0".repeat(Math.max(0, width - value.length())) + value);
        });
        return resource(reference, null);
    }

    private ResourceRange resource(URLType header) {
        return resource(header.getSourceURL(), header.getRange());
    }

    private ResourceRange resource(@Nullable String reference, @Nullable String range) {
        URI uri = reference == null ? base : Urls.resolve(base, reference);
        if (range == null) {
            return ResourceRange.whole(uri);
        }
        Matcher bounds = RANGE.matcher(range);
        if (!bounds.matches() || Long.parseLong(bounds.group(2)) < Long.parseLong(bounds.group(1))) {
            throw new IllegalArgumentException("it has the byte range " + range);
        }
        return new ResourceRange(
                uri,
                Long.parseLong(bounds.group(1)),
                Long.parseLong(bounds.group(2)) - Long.parseLong(bounds.group(1)) + 1);
    }
}
