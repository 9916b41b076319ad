package io.camelmedia.internal.source.manifest;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.internal.source.fetch.ResourceRange;
import io.camelmedia.internal.source.manifest.RemotePresentation.Rendition;
import io.camelmedia.internal.source.manifest.RemotePresentation.Segment;
import io.lindstrom.m3u8.model.AlternativeRendition;
import io.lindstrom.m3u8.model.ByteRange;
import io.lindstrom.m3u8.model.KeyMethod;
import io.lindstrom.m3u8.model.MasterPlaylist;
import io.lindstrom.m3u8.model.MediaPlaylist;
import io.lindstrom.m3u8.model.MediaSegment;
import io.lindstrom.m3u8.model.MediaType;
import io.lindstrom.m3u8.model.PlaylistType;
import io.lindstrom.m3u8.model.SegmentKey;
import io.lindstrom.m3u8.model.Variant;
import io.lindstrom.m3u8.parser.MasterPlaylistParser;
import io.lindstrom.m3u8.parser.MediaPlaylistParser;
import io.lindstrom.m3u8.parser.ParsingMode;
import io.lindstrom.m3u8.parser.PlaylistParserException;
import java.math.BigInteger;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an HLS master or media playlist into a {@link RemotePresentation}. */
final class HlsManifestReader {
    private static final Set<TrackType> MUXED = Set.of(TrackType.VIDEO, TrackType.AUDIO);

    private final Function<URI, Fetcher.Document> fetch;
    private final Limits limits;
    private final List<List<Rendition>> periods = new ArrayList<>();
    private long duration;
    private boolean live;

    private HlsManifestReader(Function<URI, Fetcher.Document> fetch, Limits limits) {
        this.fetch = fetch;
        this.limits = limits;
    }

    static RemotePresentation read(Fetcher.Document playlist, Function<URI, Fetcher.Document> fetch, Limits limits) {
        HlsManifestReader reader = new HlsManifestReader(fetch, limits);
        try {
            if (playlist.text().contains("#EXT-X-STREAM-INF")) {
                reader.master(
                        playlist.uri(), new MasterPlaylistParser(ParsingMode.LENIENT).readPlaylist(playlist.text()));
            } else {
                reader.add(playlist, MUXED, StreamInfo.Labels.NONE);
            }
        } catch (PlaylistParserException
                | IllegalArgumentException
                | IllegalStateException
                | NoSuchElementException
                | IndexOutOfBoundsException e) {
            throw RemotePresentation.malformed(playlist.uri(), Causes.describe(e));
        }
        return new RemotePresentation("hls", reader.periods, reader.duration, reader.live);
    }

    private void master(URI uri, MasterPlaylist master) throws PlaylistParserException {
        // The largest frame size, and of those the highest bit rate: a better codec may need fewer bits for more
        // pixels.
        Variant best = master.variants().stream()
                .max(Comparator.<Variant>comparingLong(variant -> variant.resolution()
                                .map(size -> (long) size.width() * size.height())
                                .orElse(0L))
                        .thenComparingLong(Variant::bandwidth))
                .orElseThrow(() -> RemotePresentation.malformed(uri, "it has no variant"));
        List<AlternativeRendition> audio =
                group(master, MediaType.AUDIO, best.audio().orElse(null));
        List<AlternativeRendition> subtitles =
                group(master, MediaType.SUBTITLES, best.subtitles().orElse(null));
        limits.checkTracks(Urls.shown(uri), 1 + audio.size() + subtitles.size());
        // A rendition with no URI is the audio inside the variant itself.
        Optional<AlternativeRendition> inside =
                audio.stream().filter(rendition -> rendition.uri().isEmpty()).findFirst();
        if (audio.stream().noneMatch(rendition -> rendition.uri().equals(Optional.of(best.uri())))) {
            add(
                    fetch.apply(Urls.resolve(uri, best.uri())),
                    audio.isEmpty() || inside.isPresent() ? MUXED : Set.of(TrackType.VIDEO),
                    inside.map(HlsManifestReader::labels).orElse(StreamInfo.Labels.NONE));
        }
        for (AlternativeRendition rendition :
                Stream.concat(audio.stream(), subtitles.stream()).toList()) {
            if (rendition.uri().isPresent()) {
                TrackType type = rendition.type() == MediaType.AUDIO ? TrackType.AUDIO : TrackType.SUBTITLE;
                add(fetch.apply(Urls.resolve(uri, rendition.uri().get())), Set.of(type), labels(rendition));
            }
        }
    }

    private static List<AlternativeRendition> group(MasterPlaylist master, MediaType type, @Nullable String id) {
        return master.alternativeRenditions().stream()
                .filter(rendition ->
                        rendition.type() == type && rendition.groupId().equals(id))
                .toList();
    }

    private static StreamInfo.Labels labels(AlternativeRendition rendition) {
        return RemotePresentation.labels(
                rendition.language().orElse(null),
                rendition.name(),
                rendition.defaultRendition().orElse(false),
                rendition.forced().orElse(false));
    }

    private void add(Fetcher.Document document, Set<TrackType> types, StreamInfo.Labels labels)
            throws PlaylistParserException {
        MediaPlaylist playlist = new MediaPlaylistParser(ParsingMode.LENIENT).readPlaylist(document.text());
        live |= playlist.ongoing() && !playlist.playlistType().equals(Optional.of(PlaylistType.VOD));
        List<List<Segment>> runs = new Cursor(document, playlist).runs();
        if (periods.isEmpty()) {
            runs.forEach(run -> periods.add(new ArrayList<>()));
            duration = Math.round(playlist.mediaSegments().stream()
                            .mapToDouble(MediaSegment::duration)
                            .sum()
                    * Time.SECOND);
        }
        if (live) {
            // Playlists that are read one after another may be a segment apart, and each is followed on its own.
            while (periods.size() < runs.size()) {
                periods.add(0, periods.get(0).stream().map(Rendition::empty).collect(Collectors.toList()));
            }
            while (runs.size() < periods.size()) {
                runs.add(0, List.of());
            }
        }
        if (runs.size() != periods.size()) {
            throw RemotePresentation.unsupported(
                    document.uri(),
                    "has other discontinuities than the stream's first playlist, so their tracks cannot be lined up");
        }
        for (int i = 0; i < runs.size(); i++) {
            periods.get(i).add(new Rendition(types, labels, 0, 0, runs.get(i)));
        }
    }

    /** Walks a media playlist, whose key, header and byte offset each hold until a tag changes them. */
    private static final class Cursor {
        private final Fetcher.Document document;
        private final URI base;
        private final MediaPlaylist playlist;
        private @Nullable SegmentKey key;
        private @Nullable Segment header;
        private long nextOffset;

        Cursor(Fetcher.Document document, MediaPlaylist playlist) {
            this.document = document;
            this.base = document.uri();
            this.playlist = playlist;
        }

        List<List<Segment>> runs() {
            List<List<Segment>> runs = new ArrayList<>();
            long sequence = playlist.mediaSequence();
            for (MediaSegment segment : playlist.mediaSegments()) {
                key = segment.segmentKey().orElse(key);
                Segment now = segment.segmentMap()
                        .map(map -> header(resource(map.uri(), map.byteRange().orElse(null), 0)))
                        .orElse(header);
                if (runs.isEmpty()
                        || segment.discontinuity()
                        || (now != null && (header == null || !now.resource().equals(header.resource())))) {
                    header = now;
                    runs.add(new ArrayList<>(Stream.ofNullable(header).toList()));
                }
                ResourceRange resource =
                        resource(segment.uri(), segment.byteRange().orElse(null), nextOffset);
                nextOffset = resource.offset() + Math.max(0, resource.length());
                if (!segment.gap()) {
                    runs.get(runs.size() - 1).add(keyed(resource, sequence));
                }
                sequence++;
            }
            if (runs.isEmpty()) {
                throw RemotePresentation.malformed(base, "it has no segment");
            }
            return runs;
        }

        /** A header is encrypted only by a key that comes before it in the playlist, and has its own IV. */
        private Segment header(ResourceRange resource) {
            String text = document.text();
            boolean keyFirst = header != null || text.indexOf("#EXT-X-KEY") < text.indexOf("#EXT-X-MAP");
            return keyFirst && key != null && key.iv().isPresent()
                    ? keyed(resource, Time.NONE)
                    : Segment.clear(resource, Time.NONE);
        }

        private ResourceRange resource(String reference, @Nullable ByteRange range, long usualOffset) {
            URI uri = Urls.resolve(base, reference);
            if (range != null && (range.length() < 0 || range.offset().orElse(0L) < 0)) {
                throw RemotePresentation.malformed(base, "it has a negative byte range");
            }
            return range == null
                    ? ResourceRange.whole(uri)
                    : new ResourceRange(uri, range.offset().orElse(usualOffset), range.length());
        }

        private Segment keyed(ResourceRange resource, long sequence) {
            if (key == null || key.method() == KeyMethod.NONE) {
                return Segment.clear(resource, sequence);
            }
            if (key.method() != KeyMethod.AES_128
                    || !key.keyFormat().orElse("identity").equals("identity")) {
                throw RemotePresentation.drm(base);
            }
            BigInteger iv =
                    key.iv().map(hex -> new BigInteger(hex.substring(2), 16)).orElse(BigInteger.valueOf(sequence));
            return new Segment(
                    resource,
                    sequence,
                    Urls.resolve(
                            base, key.uri().orElseThrow(() -> RemotePresentation.malformed(base, "a key has no URI"))),
                    iv);
        }
    }
}
