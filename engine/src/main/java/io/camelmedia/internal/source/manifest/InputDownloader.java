package io.camelmedia.internal.source.manifest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.av.Demuxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.internal.source.fetch.OpenResource;
import io.camelmedia.internal.source.file.Spool;
import io.camelmedia.internal.stream.Source;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fetches a location into the temporary folder: a file as it is, or the chosen tracks of a manifest. */
public final class InputDownloader {
    private final Fetcher fetcher;
    private final Limits limits;
    private final String label;
    private final Spool spool;
    private final SegmentDownloader segments;

    private InputDownloader(Fetcher fetcher, Limits limits, String label, Spool spool) {
        this.fetcher = fetcher;
        this.limits = limits;
        this.label = label;
        this.spool = spool;
        segments = new SegmentDownloader(fetcher);
    }

    /** Returns whether a local file is named as a manifest. Under any other name, one is never followed. */
    public static boolean namedAsManifest(String path) {
        return path.matches("(?is).*\\.(m3u8|mpd)");
    }

    /** Fetches the rest and closes it. It returns nothing for the manifest of a live stream. */
    public static Optional<Source> fetch(OpenResource opened, Limits limits) {
        Fetcher fetcher = opened.fetcher;
        String label = Values.printable(Urls.fileName(fetcher.origin()));
        try (opened;
                Spool spool = new Spool(label, limits, fetcher.job()::advance)) {
            if (!opened.manifest()) {
                spool.append(opened.content);
                return Optional.of(spool.toSource().fetchedFrom(fetcher.origin()));
            }
            Fetcher.Document document = fetcher.document(opened.download, opened.content);
            ByteSource manifest = ByteSource.of(document.bytes());
            RemotePresentation presentation = RemotePresentation.read(document, fetcher, limits);
            if (presentation.live()) {
                return Optional.empty();
            }
            limits.checkDuration(label, presentation.duration());
            return Optional.of(new InputDownloader(fetcher, limits, label, spool).join(presentation, manifest));
        } catch (IOException e) {
            throw Fetcher.unreadable(fetcher.origin(), Causes.describe(e), e);
        }
    }

    private Source join(RemotePresentation presentation, ByteSource manifest) throws IOException {
        List<List<ManifestSource.Part>> periods = new ArrayList<>();
        for (List<RemotePresentation.Rendition> renditions : presentation.periods()) {
            List<ManifestSource.Part> parts = new ArrayList<>();
            for (RemotePresentation.Rendition rendition : renditions) {
                parts.add(
                        rendition.types().contains(TrackType.SUBTITLE)
                                ? subtitles(rendition, presentation.format().equals("hls"))
                                : media(rendition));
            }
            periods.add(parts);
        }
        return new ManifestSource(spool.toSource(), manifest, presentation.format(), presentation.duration(), periods);
    }

    private ManifestSource.Part media(RemotePresentation.Rendition rendition) throws IOException {
        long from = spool.size();
        for (RemotePresentation.Segment segment : rendition.segments()) {
            segments.read(segment, spool::append);
        }
        long length = spool.size() - from;
        return new ManifestSource.Part(
                from,
                length,
                rendition.shift()
                        + SegmentDownloader.packedAudioTime(
                                spool.slice(from, length).peek(0, OpenResource.SNIFF_BYTES)),
                rendition.types(),
                rendition.labels());
    }

    private ManifestSource.Part subtitles(RemotePresentation.Rendition rendition, boolean hls) throws IOException {
        SubtitleCollector cues = new SubtitleCollector();
        long first = spool.size();
        boolean inMp4 = false;
        for (RemotePresentation.Segment segment : rendition.segments()) {
            long from = spool.size();
            segments.read(segment, spool::append);
            ByteBuffer head = spool.slice(from, spool.size() - from).peek(0, 8);
            inMp4 |= StandardCharsets.ISO_8859_1.decode(head).toString().endsWith("ftyp");
            if (!inMp4) {
                cues.addText(
                        UTF_8.decode(spool.slice(from, spool.size() - from)
                                        .peek(0, (int) Math.min(4 << 20, spool.size() - from)))
                                .toString(),
                        hls);
            }
        }
        if (inMp4) {
            readSamples(spool.slice(first, spool.size() - first), cues);
        }
        long from = spool.size();
        spool.append(new ByteArrayInputStream(cues.render().getBytes(UTF_8)));
        return new ManifestSource.Part(
                from, spool.size() - from, rendition.shift(), rendition.types(), rendition.labels());
    }

    /** FFmpeg finds the samples of WebVTT in MP4, but cannot decode them. */
    private void readSamples(ByteSource track, SubtitleCollector cues) {
        try (Demuxer samples = new Demuxer(track, label, limits, fetcher.job()::advance)) {
            for (Packet next = samples.read(); next != null; next = samples.read()) {
                try (Packet sample = next) {
                    cues.addSample(sample.data(), sample.time(), sample.endTime());
                }
            }
        }
    }
}
