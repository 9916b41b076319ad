package io.camelmedia.internal.source.fetch;

import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** A file on a web server, of which only the blocks that are read are fetched. */
public final class RemoteFile implements ByteSource {
    private static final int BLOCK_BYTES = 256 << 10;

    /** A container may keep its index and each track in places of their own. */
    private static final int KEPT_BLOCKS = 8;

    private final Fetcher fetcher;
    private final long size;
    private final Map<Long, byte[]> blocks = new LinkedHashMap<>(2 * KEPT_BLOCKS, 1, true);

    /** Takes the size that the file must have. */
    public RemoteFile(URI uri, long size, AccessPolicy access, Retries retries, Job job) {
        this.size = size;
        fetcher = new Fetcher(access, retries, job, uri);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public synchronized int read(ByteBuffer into, long position) throws IOException {
        if (position >= size) {
            return -1;
        }
        int within = (int) (position % BLOCK_BYTES);
        byte[] block = blocks.get(position - within);
        if (block == null) {
            block = fetch(position - within);
            blocks.put(position - within, block);
            if (blocks.size() > KEPT_BLOCKS) {
                blocks.remove(blocks.keySet().iterator().next());
            }
        }
        int count = Math.min(into.remaining(), block.length - within);
        into.put(block, within, count);
        return count;
    }

    private byte[] fetch(long from) throws IOException {
        try (Download download =
                fetcher.open(new ResourceRange(fetcher.origin(), from, Math.min(BLOCK_BYTES, size - from)))) {
            byte[] block = download.readAllBytes();
            if (download.whole() != size) {
                throw Fetcher.unreadable(
                        fetcher.origin(),
                        download.whole() < 0
                                ? "its server does not answer requests for ranges, which workers need"
                                : "it has changed since its job began; run the job again",
                        null);
            }
            return block;
        }
    }
}
