package io.camelmedia.internal.source.manifest;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.internal.source.fetch.OpenResource;
import io.camelmedia.internal.source.fetch.ResourceRange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Follows a live HLS or DASH manifest, and gives each rendition's segments in turn, from near the live edge. */
public final class LiveManifest {
    private static final long POLL_MILLIS = 500;
    private static final int SEGMENTS_BEHIND = 3;
    private static final int LARGEST_SEGMENT_BYTES =
            (int) Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 8);

    private final Fetcher fetcher;
    private final Limits limits;
    private final SegmentDownloader segments;
    private final List<Cursor> cursors = new ArrayList<>();
    private RemotePresentation presentation;

    /**
     * One segment with its header, decrypted.
     *
     * @param shift microseconds to add to its timestamps
     */
    public record FetchedSegment(InputStream bytes, long shift, Set<TrackType> types, StreamInfo.Labels labels) {}

    private record ListedSegment(RemotePresentation.Rendition rendition, RemotePresentation.Segment segment) {}

    private static final class Cursor {
        long place = Time.NONE;
        RemotePresentation.@Nullable Segment header;
        byte[] headerBytes = {};
        boolean over;
    }

    /** Reads the manifest. It goes on after the segments that an earlier connection to it has read, if they are still listed. */
    public LiveManifest(
            URI uri, AccessPolicy access, Retries retries, Limits limits, Job job, @Nullable LiveManifest earlier) {
        this.fetcher = new Fetcher(access, retries, job, uri);
        this.limits = limits;
        segments = new SegmentDownloader(fetcher);
        presentation = read();
        for (int rendition = 0;
                rendition
                        < media(presentation
                                        .periods()
                                        .get(presentation.periods().size() - 1))
                                .size();
                rendition++) {
            List<Long> places =
                    listed(rendition).stream().map(item -> item.segment.place()).toList();
            Cursor cursor = new Cursor();
            if (earlier != null
                    && rendition < earlier.cursors.size()
                    && places.contains(earlier.cursors.get(rendition).place)) {
                cursor.place = earlier.cursors.get(rendition).place;
            } else if (presentation.live() && places.size() > SEGMENTS_BEHIND) {
                cursor.place = places.get(places.size() - SEGMENTS_BEHIND - 1);
            }
            cursors.add(cursor);
        }
    }

    private RemotePresentation read() {
        return RemotePresentation.read(
                fetcher.document(ResourceRange.whole(fetcher.origin())), fetcher, limits.endless());
    }

    private static List<RemotePresentation.Rendition> media(List<RemotePresentation.Rendition> period) {
        return period.stream()
                .filter(rendition -> !rendition.types().contains(TrackType.SUBTITLE))
                .toList();
    }

    private List<ListedSegment> listed(int rendition) {
        return presentation.periods().stream()
                .flatMap(period -> media(period).stream().skip(rendition).limit(1))
                .flatMap(found -> found.segments().stream()
                        .filter(segment -> segment.place() != Time.NONE)
                        .map(segment -> new ListedSegment(found, segment)))
                .toList();
    }

    public String format() {
        return presentation.format();
    }

    public int renditions() {
        return cursors.size();
    }

    /** Returns whether the manifest has ended, and all of it has been read. */
    public boolean exhausted() {
        return cursors.stream().allMatch(cursor -> cursor.over);
    }

    /** Waits for a rendition's next segment, and returns null if there will be none. */
    public @Nullable FetchedSegment next(int rendition, BooleanSupplier interrupted) {
        Cursor cursor = cursors.get(rendition);
        for (boolean fresh = false; !interrupted.getAsBoolean(); fresh = true) {
            Optional<ListedSegment> next = listed(rendition).stream()
                    .filter(item -> item.segment.place() > cursor.place)
                    .findFirst();
            if (next.isPresent()) {
                return fetch(cursor, next.get());
            }
            if (!presentation.live()) {
                cursor.over = true;
                return null;
            }
            fetcher.job().pause(fresh ? POLL_MILLIS : 0);
            presentation = read();
        }
        throw new MediaException("its manifest has stopped growing");
    }

    private FetchedSegment fetch(Cursor cursor, ListedSegment item) {
        // A segment that cannot be had is passed over on the next connection.
        cursor.place = item.segment.place();
        RemotePresentation.Segment header = item.rendition.segments().get(0);
        if (header.place() != Time.NONE) {
            cursor.header = null;
            cursor.headerBytes = new byte[0];
        } else if (!header.equals(cursor.header)) {
            cursor.headerBytes = bytes(header);
            cursor.header = header;
        }
        byte[] media = bytes(item.segment);
        return new FetchedSegment(
                new SequenceInputStream(new ByteArrayInputStream(cursor.headerBytes), new ByteArrayInputStream(media)),
                item.rendition.shift()
                        + item.rendition.start()
                        + SegmentDownloader.packedAudioTime(
                                ByteBuffer.wrap(media, 0, Math.min(media.length, OpenResource.SNIFF_BYTES))),
                item.rendition.types(),
                item.rendition.labels());
    }

    private byte[] bytes(RemotePresentation.Segment segment) {
        ByteArrayOutputStream copy = new ByteArrayOutputStream();
        segments.read(segment, content -> copy.writeBytes(content.readNBytes(LARGEST_SEGMENT_BYTES + 1)));
        if (copy.size() > LARGEST_SEGMENT_BYTES) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.LIMIT_EXCEEDED,
                    Urls.shown(segment.resource().uri()) + " is over " + (LARGEST_SEGMENT_BYTES >> 20)
                            + " MB, too large for a live segment");
        }
        return copy.toByteArray();
    }
}
