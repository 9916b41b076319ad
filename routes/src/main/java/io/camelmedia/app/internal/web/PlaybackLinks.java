package io.camelmedia.app.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * The URLs that players get: {@code /play/PASS/KIND/ID/file}. The pass is in the path, so every playlist, segment and key that
 * a manifest names by a relative link has it too. It is {@code public}, or an expiry and a signature of that and the id.
 */
public final class PlaybackLinks {
    public static final String PUBLIC = "public";

    private final SecretKeySpec key;

    public PlaybackLinks(String secret) {
        key = new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256");
    }

    /** Returns the URL of a folder, with its closing slash. */
    public String folder(ApiRequest call, String kind, String id, boolean open) {
        return call.origin() + "/play/" + (open ? PUBLIC : pass(id, call.expiry())) + "/" + kind + "/" + id + "/";
    }

    /** Returns the URLs of a stream's manifests, by format. */
    public Map<String, String> manifests(ApiRequest call, String kind, String id, boolean open, boolean dash) {
        String folder = folder(call, kind, id, open);
        return dash
                ? Map.of("hls", folder + "master.m3u8", "dash", folder + "manifest.mpd")
                : Map.of("hls", folder + "master.m3u8");
    }

    private String pass(String id, long expiry) {
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            return expiry + "-" + HexFormat.of().formatHex(mac.doFinal((expiry + "/" + id).getBytes(UTF_8)), 0, 16);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public boolean valid(String pass, String id) {
        long expiry = pass.matches("\\d{1,12}-.*") ? Long.parseLong(pass.substring(0, pass.indexOf('-'))) : 0;
        return expiry >= Instant.now().getEpochSecond()
                && MessageDigest.isEqual(pass.getBytes(UTF_8), pass(id, expiry).getBytes(UTF_8));
    }
}
