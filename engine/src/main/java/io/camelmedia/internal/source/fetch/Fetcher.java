package io.camelmedia.internal.source.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Urls;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Opens the resources of one input, within what its route allows. */
public record Fetcher(AccessPolicy access, Retries retries, Job job, URI origin) {
    private static final int LARGEST_DOCUMENT_BYTES = 8 << 20;

    /** A small resource, and where it was found after any redirects. */
    public record Document(URI uri, ByteBuffer bytes) {
        public String text() {
            return UTF_8.decode(bytes.duplicate())
                    .toString()
                    .replaceFirst("^\\x{FEFF}", "")
                    .strip();
        }
    }

    public Download open(ResourceRange resource) {
        return new Download(this, resource);
    }

    public Document document(ResourceRange resource) {
        try (Download download = open(resource)) {
            return document(download, download);
        } catch (IOException e) {
            throw unreadable(resource.uri(), Causes.describe(e), e);
        }
    }

    /** Reads the rest of a download through a stream on top of it. */
    public Document document(Download download, InputStream content) throws IOException {
        byte[] bytes = content.readNBytes(LARGEST_DOCUMENT_BYTES + 1);
        if (bytes.length > LARGEST_DOCUMENT_BYTES) {
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.LIMIT_EXCEEDED,
                    Urls.shown(download.uri()) + " is over 8 MB, too large for a manifest, a key or subtitles");
        }
        return new Document(download.uri(), ByteBuffer.wrap(bytes));
    }

    public static MediaException unreadable(URI uri, String why, @Nullable Throwable cause) {
        return new MediaException(
                Urls.shown(uri) + " could not be read: " + Secrets.redact(why),
                cause == null ? null : Secrets.safeCause(cause));
    }
}
