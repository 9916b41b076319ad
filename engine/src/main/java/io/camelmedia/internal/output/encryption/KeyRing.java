package io.camelmedia.internal.output.encryption;

import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.output.sink.Payload;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.BiConsumer;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** Makes a job's AES-128 keys as its segments need them. A key is used only once the key sink has acknowledged it. */
public final class KeyRing {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int BLOCK_BYTES = 16;
    private static final int CHUNK_BYTES = 64 * 1024;

    private final Encryption.Aes128 settings;
    private final String seed;
    private final BiConsumer<Integer, byte[]> store;
    private final Map<Integer, SecretKeySpec> keys = new HashMap<>();

    /**
     * Makes an empty ring.
     *
     * @param seed the secret that every key follows from
     * @param store takes a key's number and its bytes, and returns when it is stored
     */
    public KeyRing(Encryption.Aes128 settings, String seed, BiConsumer<Integer, byte[]> store) {
        this.seed = seed;
        this.settings = settings;
        this.store = store;
    }

    /** Returns what encrypts the segment with this number, from 1, as it is copied to its sink. */
    public Payload.Content encrypt(int segment, ByteBuffer clear) {
        Cipher cipher = cipher(segment);
        int size = (clear.remaining() / BLOCK_BYTES + 1) * BLOCK_BYTES;
        return new Payload.Content(size, out -> {
            byte[] chunk = new byte[CHUNK_BYTES];
            while (clear.remaining() > chunk.length) {
                clear.get(chunk);
                out.accept(ByteBuffer.wrap(cipher.update(chunk)));
            }
            int last = clear.remaining();
            clear.get(chunk, 0, last);
            try {
                out.accept(ByteBuffer.wrap(cipher.doFinal(chunk, 0, last)));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    /** Likewise where segments come in order, so that earlier keys are of no more use. */
    public Payload.Content encryptInTurn(int segment, ByteBuffer clear) {
        keys.keySet().removeIf(number -> number < settings.keyOf(segment));
        return encrypt(segment, clear);
    }

    private Cipher cipher(int segment) {
        SecretKeySpec key = keys.computeIfAbsent(settings.keyOf(segment), number -> {
            byte[] bytes = HexFormat.of().parseHex(Digests.of(number + ":" + seed), 0, 2 * BLOCK_BYTES);
            store.accept(number, bytes);
            return new SecretKeySpec(bytes, "AES");
        });
        try {
            Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
            // RFC 8216, 5.2: with no IV attribute, the IV is the media sequence number, which starts at 0.
            cipher.init(
                    Cipher.ENCRYPT_MODE,
                    key,
                    new IvParameterSpec(ByteBuffer.allocate(BLOCK_BYTES)
                            .putLong(8, segment - 1L)
                            .array()));
            return cipher;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public String seed() {
        return seed;
    }

    public static String newSeed() {
        byte[] bytes = new byte[2 * BLOCK_BYTES];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
