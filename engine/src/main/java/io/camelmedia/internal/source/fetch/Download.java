package io.camelmedia.internal.source.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.BulkInputStream;
import io.camelmedia.internal.base.job.HttpStatusException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The bytes of a resource. When a connection fails or is cut, it connects again and goes on from where it was. */
public final class Download extends BulkInputStream {
    private static final Logger LOG = LoggerFactory.getLogger(Download.class);
    private static final int MOST_REDIRECTS = 8;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final Fetcher fetcher;
    private final ResourceRange resource;
    private URI uri;
    private @Nullable InputStream body;
    private long position;
    /** Where the bytes end, or -1 if the server does not say. */
    private long end;

    private @Nullable String version;
    private boolean once;
    private long whole = -1;

    Download(Fetcher fetcher, ResourceRange resource) {
        this.fetcher = fetcher;
        this.resource = resource;
        uri = resource.uri();
        position = resource.offset();
        end = resource.length() < 0 ? -1 : resource.offset() + resource.length();
    }

    /** Returns where the bytes come from, after the redirects so far. */
    URI uri() {
        return uri;
    }

    /** Returns whether the server has said how many bytes there are. */
    boolean sized() {
        return end >= 0;
    }

    /** Returns the size of the whole resource, as the server stated it with a range, or -1. */
    long whole() {
        return whole;
    }

    void neverResume() {
        once = true;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        if (length == 0) {
            return 0;
        }
        if (once) {
            try {
                return readOnce(into, offset, length);
            } catch (IOException e) {
                throw Fetcher.unreadable(resource.uri(), Causes.describe(e), e);
            }
        }
        return fetcher.retries()
                .run(
                        fetcher.job(),
                        () -> {
                            try {
                                return readOnce(into, offset, length);
                            } catch (IOException | RuntimeException e) {
                                close();
                                throw e;
                            }
                        },
                        (why, cause) -> Fetcher.unreadable(resource.uri(), why, cause));
    }

    private int readOnce(byte[] into, int offset, int length) throws IOException {
        if (body == null && position != end) {
            body = Urls.isFile(resource.uri()) ? openFile() : connect();
        }
        if (body == null || position == end) {
            return -1;
        }
        int count = body.read(into, offset, end < 0 ? length : (int) Math.min(length, end - position));
        if (count < 0 && end >= 0) {
            throw Urls.isFile(uri)
                    ? new FileNotFoundException("it is shorter than its manifest says")
                    : new java.io.EOFException("the connection was cut");
        }
        position += Math.max(0, count);
        return count;
    }

    private InputStream openFile() throws IOException {
        Path file =
                fetcher.access().confine(Path.of(Objects.toString(resource.uri().getPath(), "")));
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new FileNotFoundException("it is not a file");
        }
        return Channels.newInputStream(FileChannel.open(file).position(position));
    }

    private InputStream connect() throws IOException {
        // From the first address each time, since a redirect's target may be signed for one use.
        uri = resource.uri();
        for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
            HttpURLConnection connection = request();
            int status = connection.getResponseCode();
            if (status == HttpURLConnection.HTTP_OK || status == HttpURLConnection.HTTP_PARTIAL) {
                return accept(connection, status == HttpURLConnection.HTTP_PARTIAL);
            }
            String location = connection.getHeaderField("Location");
            connection.disconnect();
            if (!REDIRECTS.contains(status) || location == null) {
                throw new HttpStatusException(status);
            }
            uri = Urls.resolve(uri, location);
        }
        throw Fetcher.unreadable(resource.uri(), "it redirects more than " + MOST_REDIRECTS + " times", null);
    }

    private HttpURLConnection request() throws IOException {
        fetcher.access().checkProtocol(Objects.toString(uri.getScheme(), ""));
        if (!Values.plain(uri.getScheme()).startsWith("http")) {
            throw Fetcher.unreadable(uri, "a redirect or a manifest may lead only to http and https", null);
        }
        HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection();
        int timeout =
                (int) Math.min(Integer.MAX_VALUE, fetcher.retries().timeout().toMillis());
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(timeout);
        connection.setReadTimeout(timeout);
        connection.setRequestProperty("Accept", "*/*");
        if (position > 0 || resource.length() >= 0) {
            connection.setRequestProperty(
                    "Range", "bytes=" + position + "-" + (resource.length() < 0 ? "" : Long.toString(end - 1)));
        }
        URI origin = fetcher.origin();
        // The password in the route's URL is for that server alone.
        if (origin.getUserInfo() != null
                && origin.getScheme().equals(uri.getScheme())
                && origin.getHost().equals(uri.getHost())
                && origin.getPort() == uri.getPort()) {
            connection.setRequestProperty(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(origin.getUserInfo().getBytes(UTF_8)));
        }
        return connection;
    }

    private InputStream accept(HttpURLConnection connection, boolean partial) throws IOException {
        InputStream content = connection.getInputStream();
        body = content;
        String total =
                String.valueOf(connection.getHeaderField("Content-Range")).replaceFirst(".*/", "");
        whole = partial && total.matches("\\d{1,18}") ? Long.parseLong(total) : -1;
        String now = connection.getHeaderField("ETag") + " " + connection.getHeaderField("Last-Modified");
        long length = connection.getContentLengthLong();
        long stated = resource.length() >= 0 || length < 0 ? end : length + (partial ? position : 0);
        if (position > resource.offset() && (!now.equals(version) || (end >= 0 && stated != end))) {
            throw Fetcher.unreadable(resource.uri(), "it changed while it was being read; run the job again", null);
        }
        if (partial
                && !String.valueOf(connection.getHeaderField("Content-Range")).startsWith("bytes " + position + "-")) {
            throw Fetcher.unreadable(resource.uri(), "the server sent other bytes than were asked for", null);
        }
        version = now;
        end = stated;
        if (!partial) {
            content.skipNBytes(position);
        }
        return content;
    }

    @Override
    public void close() {
        InputStream open = body;
        body = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            LOG.debug("A download did not close cleanly: {}", Causes.describe(e));
        }
    }
}
