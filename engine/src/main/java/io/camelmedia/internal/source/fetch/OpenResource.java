package io.camelmedia.internal.source.fetch;

import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Urls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** A location that has begun to answer, and what its first bytes show. */
public final class OpenResource implements AutoCloseable {
    public static final int SNIFF_BYTES = 2048;
    private static final int TS_PACKET_BYTES = 188;

    public final Fetcher fetcher;
    public final Download download;
    public final InputStream content;
    private final byte[] start;

    private OpenResource(Fetcher fetcher, Download download) throws IOException {
        this.fetcher = fetcher;
        this.download = download;
        start = download.readNBytes(SNIFF_BYTES);
        content = new SequenceInputStream(new ByteArrayInputStream(start), download);
    }

    public static OpenResource at(URI uri, AccessPolicy access, Retries retries, Job job) {
        Fetcher fetcher = new Fetcher(access, retries, job, uri);
        try {
            return new OpenResource(fetcher, fetcher.open(ResourceRange.whole(uri)));
        } catch (IOException e) {
            throw Fetcher.unreadable(uri, Causes.describe(e), e);
        }
    }

    private String text() {
        return new Fetcher.Document(fetcher.origin(), ByteBuffer.wrap(start)).text();
    }

    boolean hls() {
        return text().startsWith("#EXTM3U");
    }

    /** A file that is named as media, such as an upload in a bucket, is not followed even if it is a playlist. */
    public boolean manifest() {
        return (hls() || (text().startsWith("<") && text().contains("<MPD")))
                && !Urls.fileName(fetcher.origin())
                        .matches(
                                "(?i).*\\.(mp4|m4[av]|mov|mkv|webm|ts|avi|flv|mpe?g|mp3|aac|wav|flac|ogg|wmv|3gp|mxf)");
    }

    /** Returns whether it is FLV or MPEG-TS of no stated length, which is how live streams are served. */
    public boolean looksEndless() {
        boolean transport = start.length > 2 * TS_PACKET_BYTES
                && IntStream.range(0, 3).allMatch(i -> start[i * TS_PACKET_BYTES] == 0x47);
        return !Urls.isFile(fetcher.origin()) && !download.sized() && (transport || text().startsWith("FLV"));
    }

    /** Returns the bytes as a live stream, which cannot go on where it was cut. */
    public InputStream endless() {
        download.neverResume();
        return content;
    }

    @Override
    public void close() {
        download.close();
    }
}
