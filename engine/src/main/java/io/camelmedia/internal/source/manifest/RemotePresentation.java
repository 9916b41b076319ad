package io.camelmedia.internal.source.manifest;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.format.Languages;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.internal.source.fetch.ResourceRange;
import java.math.BigInteger;
import java.net.URI;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to fetch of an HLS or DASH presentation: its best video, and each language of its audio and subtitles.
 *
 * @param periods each with its own clock, and the same renditions in the same order
 * @param duration microseconds, or {@link Time#NONE}
 */
record RemotePresentation(String format, List<List<Rendition>> periods, long duration, boolean live) {
    /** Bounds the memory that a small manifest with a huge repeat count can ask for. */
    static final int MOST_SEGMENTS = 200_000;

    /**
     * Segments that make one file when joined.
     *
     * @param types the tracks of that file to use
     * @param labels what the manifest says of them
     * @param shift microseconds to add to its timestamps to count them from the start of its period
     * @param start where its period starts, in microseconds, if the manifest says
     */
    record Rendition(Set<TrackType> types, StreamInfo.Labels labels, long shift, long start, List<Segment> segments) {
        Rendition empty() {
            return new Rendition(types, labels, shift, start, List.of());
        }
    }

    /**
     * A segment, with the key and IV that it is encrypted with, if any.
     *
     * @param place a number that rises from segment to segment and stays as a live manifest moves on; {@link Time#NONE} for a header
     */
    record Segment(
            ResourceRange resource,
            long place,
            @Nullable URI key,
            @Nullable BigInteger iv) {
        static Segment clear(ResourceRange resource, long place) {
            return new Segment(resource, place, null, null);
        }
    }

    /** Reads an HLS or DASH manifest. */
    static RemotePresentation read(Fetcher.Document manifest, Fetcher fetcher, Limits limits) {
        return manifest.text().startsWith("#EXTM3U")
                ? HlsManifestReader.read(manifest, resource -> fetcher.document(ResourceRange.whole(resource)), limits)
                : DashManifestReader.read(manifest, limits);
    }

    static InvalidMediaException unsupported(URI manifest, String why) {
        return new InvalidMediaException(InvalidMediaException.Reason.UNSUPPORTED, Urls.shown(manifest) + " " + why);
    }

    static InvalidMediaException malformed(URI manifest, String why) {
        return new InvalidMediaException(
                InvalidMediaException.Reason.DAMAGED,
                Urls.shown(manifest) + " is not a valid manifest: " + Values.printable(Secrets.redact(why)));
    }

    static InvalidMediaException drm(URI manifest) {
        return unsupported(manifest, "is protected by DRM; convert the unprotected source instead");
    }

    static StreamInfo.Labels labels(
            @Nullable String language, @Nullable String title, boolean preferred, boolean forced) {
        return new StreamInfo.Labels(
                Languages.threeLetter(language), title == null ? null : Values.printable(title), preferred, forced);
    }
}
