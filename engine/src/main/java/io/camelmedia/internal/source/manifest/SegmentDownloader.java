package io.camelmedia.internal.source.manifest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.source.fetch.Download;
import io.camelmedia.internal.source.fetch.Fetcher;
import io.camelmedia.internal.source.fetch.ResourceRange;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import javax.crypto.Cipher;
import javax.crypto.CipherInputStream;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Downloads the segments of a presentation, and decrypts those that have a key. */
final class SegmentDownloader {
    private static final int KEY_BYTES = 16;
    private static final int MOST_KEYS = 64;
    private static final String PACKED_AUDIO_TIME = "com.apple.streaming.transportStreamTimestamp\0";

    private final Fetcher fetcher;
    private final Map<URI, byte[]> keys = new HashMap<>();

    /** Reads a segment's bytes. */
    interface Reader {
        void read(InputStream content) throws IOException;
    }

    SegmentDownloader(Fetcher fetcher) {
        this.fetcher = fetcher;
    }

    void read(RemotePresentation.Segment segment, Reader reader) {
        try (Download download = fetcher.open(segment.resource())) {
            reader.read(
                    segment.key() == null
                            ? download
                            : new CipherInputStream(
                                    download, cipher(segment.key(), Objects.requireNonNull(segment.iv()))));
        } catch (IOException | GeneralSecurityException e) {
            String why = segment.key() == null
                    ? Causes.describe(e)
                    : "it does not decrypt with the key at " + Urls.shown(segment.key());
            throw Fetcher.unreadable(segment.resource().uri(), why, e);
        }
    }

    private Cipher cipher(URI location, BigInteger iv) throws GeneralSecurityException {
        if (keys.size() > MOST_KEYS) {
            keys.clear();
        }
        byte[] key = keys.computeIfAbsent(
                location,
                uri -> fetcher.document(ResourceRange.whole(uri)).bytes().array());
        if (key.length != KEY_BYTES) {
            throw new InvalidKeyException("a key has 16 bytes");
        }
        Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
        byte[] vector = ByteBuffer.allocate(KEY_BYTES)
                .putLong(iv.shiftRight(Long.SIZE).longValue())
                .putLong(iv.longValue())
                .array();
        cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(vector));
        return cipher;
    }

    /** RFC 8216, 3.4: audio with no container has its first timestamp in an ID3 tag. Anything else gives 0. */
    static long packedAudioTime(ByteBuffer head) {
        String text = ISO_8859_1.decode(head.duplicate()).toString();
        int at = text.indexOf(PACKED_AUDIO_TIME) + PACKED_AUDIO_TIME.length();
        boolean found = text.startsWith("ID3") && text.contains(PACKED_AUDIO_TIME) && at + Long.BYTES <= head.limit();
        return found ? Rational.MPEG_CLOCK.toMicros(head.getLong(at) & ((1L << 33) - 1)) : 0;
    }
}
