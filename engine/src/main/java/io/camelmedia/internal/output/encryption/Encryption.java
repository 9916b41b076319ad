package io.camelmedia.internal.output.encryption;

import java.util.Base64;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** How segments are protected. */
public sealed interface Encryption {
    /** Returns the value of the option that asks for it. */
    default String method() {
        return this instanceof Aes128 ? "aes-128" : this instanceof Cenc ? "cenc" : "none";
    }

    /** They are not. */
    record None() implements Encryption {}

    /**
     * Whole segments in AES-128-CBC, as RFC 8216 defines it, under random keys.
     *
     * @param keyUrl where the key sink's root is served, ending in a slash
     * @param rotation how many segments share a key, or 0 for all
     */
    record Aes128(String keyUrl, int rotation) implements Encryption {
        /** Returns which key, from 1, a segment has. */
        public int keyOf(int segment) {
            return rotation == 0 ? 1 : (segment - 1) / rotation + 1;
        }
    }

    /**
     * Samples in AES-CTR: the cenc scheme of ISO/IEC 23001-7.
     *
     * @param key 32 hexadecimal digits
     * @param keyId likewise
     * @param keyUrl where HLS players get the key, or null if they are given it some other way
     */
    record Cenc(String key, String keyId, @Nullable String keyUrl) implements Encryption {
        /** With no URL for the key, the tag holds its id, and the player must be given the key. */
        public String hlsKeyUri() {
            return keyUrl != null
                    ? keyUrl
                    : "data:text/plain;base64,"
                            + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(keyId));
        }

        @Override
        public String toString() {
            return "Cenc[" + keyId + "]";
        }
    }
}
