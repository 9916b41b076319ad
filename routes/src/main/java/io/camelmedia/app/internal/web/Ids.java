package io.camelmedia.app.internal.web;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Random hexadecimal text, which is safe in any path or URI. */
public final class Ids {
    private static final SecureRandom RANDOM = new SecureRandom();

    private Ids() {}

    public static String next() {
        return hex(8);
    }

    public static String secret() {
        return hex(24);
    }

    private static String hex(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
