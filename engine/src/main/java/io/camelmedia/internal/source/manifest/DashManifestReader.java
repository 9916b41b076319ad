package io.camelmedia.internal.source.manifest;

import com.fasterxml.jackson.databind.DeserializationFeature;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.internal.source.manifest.RemotePresentation.Rendition;
import io.lindstrom.mpd.MPDParser;
import io.lindstrom.mpd.data.AdaptationSet;
import io.lindstrom.mpd.data.BaseURL;
import io.lindstrom.mpd.data.MPD;
import io.lindstrom.mpd.data.Period;
import io.lindstrom.mpd.data.PresentationType;
import io.lindstrom.mpd.data.Representation;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a static MPD into a {@link RemotePresentation}. */
final class DashManifestReader {
    private static final MPDParser READER =
            new MPDParser(MPDParser.defaultObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES));
    private static final Comparator<Choice> QUALITY = Comparator.<Choice>comparingLong(
                    choice -> side(choice.rung.getHeight(), choice.set.getHeight())
                            * side(choice.rung.getWidth(), choice.set.getWidth()))
            .thenComparingLong(choice -> choice.rung.getBandwidth());

    private DashManifestReader() {}

    private record Choice(AdaptationSet set, Representation rung) {
        TrackType type() {
            String kind = Stream.of(
                            set.getContentType(),
                            rung.getMimeType(),
                            set.getMimeType(),
                            rung.getCodecs(),
                            set.getCodecs())
                    .map(String::valueOf)
                    .collect(Collectors.joining(" "));
            if (kind.contains("vtt")) {
                return TrackType.SUBTITLE;
            }
            // An essential property, such as trick mode, marks a set that must not be played by those who do not know
            // it.
            boolean special = set.getEssentialProperties().stream()
                    .anyMatch(property ->
                            String.valueOf(property.getSchemeIdUri()).contains("trickmode"));
            if (kind.contains("video") && !special) {
                return TrackType.VIDEO;
            }
            return kind.contains("audio") ? TrackType.AUDIO : TrackType.DATA;
        }
    }

    static RemotePresentation read(Fetcher.Document manifest, Limits limits) {
        URI uri = manifest.uri();
        if (manifest.text().contains("<!DOCTYPE")) {
            throw RemotePresentation.malformed(uri, "it has a DOCTYPE, whose entities could read other files");
        }
        try {
            MPD mpd = READER.parse(manifest.text());
            long total = micros(mpd.getMediaPresentationDuration(), Time.NONE);
            limits.checkDuration(Urls.shown(uri), total);
            return new RemotePresentation(
                    "dash",
                    periods(uri, mpd, total, limits),
                    total,
                    mpd.getType() == PresentationType.DYNAMIC
                            && (total == Time.NONE || mpd.getMinimumUpdatePeriod() != null));
        } catch (IOException | IllegalArgumentException | ArithmeticException e) {
            throw RemotePresentation.malformed(uri, Causes.describe(e));
        }
    }

    private static List<List<Rendition>> periods(URI uri, MPD mpd, long total, Limits limits) {
        List<List<Rendition>> periods = new ArrayList<>();
        List<Period> all = mpd.getPeriods();
        long start = 0;
        long count = 0;
        boolean dynamic = mpd.getType() == PresentationType.DYNAMIC && mpd.getAvailabilityStartTime() != null;
        long elapsed = dynamic
                ? Time.wallClock() - mpd.getAvailabilityStartTime().toInstant().toEpochMilli() * Time.MILLISECOND
                : 0;
        for (int i = 0; i < all.size(); i++) {
            Period period = all.get(i);
            start = micros(period.getStart(), start);
            long next = i + 1 < all.size() ? micros(all.get(i + 1).getStart(), Time.NONE) : total;
            long length = micros(period.getDuration(), next == Time.NONE ? Math.max(0, elapsed - start) : next - start);
            List<Rendition> renditions = new ArrayList<>();
            for (Choice choice : choose(period)) {
                if (!choice.set.getContentProtections().isEmpty()
                        || !choice.rung.getContentProtections().isEmpty()) {
                    throw RemotePresentation.drm(uri);
                }
                URI base = base(
                        base(base(base(uri, mpd.getBaseURLs()), period.getBaseURLs()), choice.set.getBaseURLs()),
                        choice.rung.getBaseURLs());
                DashSegments segments = new DashSegments(
                        base, period, choice.set, choice.rung, length, dynamic ? elapsed - start : Time.NEVER);
                Rendition rendition = new Rendition(
                        Set.of(choice.type()), labels(choice.set), -segments.offset(), start, segments.segments(start));
                count += rendition.segments().size();
                DashSegments.checkCount(count);
                renditions.add(rendition);
            }
            limits.checkTracks(Urls.shown(uri), renditions.size());
            periods.add(renditions);
            start += length;
        }
        if (periods.isEmpty() || periods.stream().anyMatch(List::isEmpty)) {
            throw RemotePresentation.malformed(uri, "it has a period with no video or audio");
        }
        return periods;
    }

    /** Returns the best video of all, and the best of each set of audio or WebVTT subtitles. */
    private static List<Choice> choose(Period period) {
        List<Choice> best = period.getAdaptationSets().stream()
                .flatMap(set ->
                        set.getRepresentations().stream().map(rung -> new Choice(set, rung)).max(QUALITY).stream())
                .toList();
        return Stream.concat(
                        best.stream().filter(choice -> choice.type() == TrackType.VIDEO).max(QUALITY).stream(),
                        best.stream()
                                .filter(choice ->
                                        choice.type() == TrackType.AUDIO || choice.type() == TrackType.SUBTITLE))
                .toList();
    }

    private static StreamInfo.Labels labels(AdaptationSet set) {
        boolean main = set.getRoles().stream().anyMatch(role -> "main".equals(role.getValue()));
        return RemotePresentation.labels(
                set.getLang(),
                set.getLabels().stream().filter(Objects::nonNull).findFirst().orElse(null),
                main,
                false);
    }

    private static URI base(URI outer, List<BaseURL> inner) {
        return inner.isEmpty() || inner.get(0).getValue() == null
                ? outer
                : Urls.resolve(outer, inner.get(0).getValue());
    }

    private static long micros(@Nullable Duration duration, long fallback) {
        return duration == null ? fallback : Time.micros(duration);
    }

    private static long side(@Nullable Long own, @Nullable Long inherited) {
        return own != null ? own : Objects.requireNonNullElse(inherited, 0L);
    }
}
