package io.camelmedia.app.internal.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.api.OutputException;
import io.camelmedia.app.internal.store.Database;
import io.camelmedia.app.internal.web.Ids;
import io.camelmedia.internal.base.text.Digests;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The server's one token, and the secret that signs links. A token that is replaced is forgotten, and its links with it. */
final class Credentials {
    private static final Logger LOG = LoggerFactory.getLogger(Credentials.class);

    /** The digest of a token that the server made. One from the environment lasts only while it is set. */
    private static final String TOKEN = "tokenDigest";

    private static final String LINK_SECRET = "linkSecret";

    /** Tells whether the token is still the one that the links were given to. Release 1 did not store it. */
    private static final String LINK_OWNER = "linkOwner";

    private static final int HASH_ROUNDS = 20_000;

    private final Database database;
    private final String tokenDigest;
    private final String linkSecret;
    private final @Nullable String made;
    private final Map<String, String> unsaved = new HashMap<>();

    /** Takes the token from the environment, or null to use the stored one or else make one. */
    Credentials(Database database, @Nullable String given) {
        this.database = database;
        Map<String, String> stored = database.all(Database.Table.SETTINGS, String.class);
        String kept = stored.get(TOKEN);
        made = given == null && kept == null ? Ids.secret() : null;
        String token = given != null ? given : made;
        tokenDigest = token != null ? Digests.of(token) : String.valueOf(kept);
        String owner = stored.get(LINK_OWNER);
        if (kept != null && !kept.equals(tokenDigest)) {
            database.delete(Database.Table.SETTINGS, TOKEN);
            if (owner == null) {
                LOG.warn("CAMEL_MEDIA_TOKEN has replaced the stored token for good. Links that an earlier release"
                        + " signed still work; to end those too, change the token once more.");
            }
        }
        String secret = stored.getOrDefault(LINK_SECRET, Ids.secret());
        String fingerprint = fingerprint(secret);
        if (owner != null && !owner.equals(fingerprint)) {
            LOG.info("The token has changed, so the links that were signed before no longer work.");
            secret = Ids.secret();
            fingerprint = fingerprint(secret);
        }
        linkSecret = secret;
        if (!fingerprint.equals(owner)) {
            unsaved.put(LINK_OWNER, fingerprint);
        }
        if (!secret.equals(stored.get(LINK_SECRET))) {
            unsaved.put(LINK_SECRET, secret);
        }
        if (made != null) {
            unsaved.put(TOKEN, tokenDigest);
        }
    }

    /** A person may have chosen the token, so this hash is salted and slow. */
    private String fingerprint(String salt) {
        try {
            return HexFormat.of()
                    .formatHex(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                            .generateSecret(
                                    new PBEKeySpec(tokenDigest.toCharArray(), salt.getBytes(UTF_8), HASH_ROUNDS, 256))
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    String tokenDigest() {
        return tokenDigest;
    }

    String linkSecret() {
        return linkSecret;
    }

    /** Stores what has changed, and returns the token if it is new. It is called last, since a token that was never shown must not be kept. */
    Optional<String> save() {
        try {
            if (!unsaved.isEmpty()) {
                database.put(Database.Table.SETTINGS, unsaved);
            }
        } catch (OutputException e) {
            // A full disk must not keep a server from starting, if all that is new is the owner of its links.
            if (!Database.full(e) || !unsaved.keySet().equals(Set.of(LINK_OWNER))) {
                throw e;
            }
            LOG.warn("The disk is full. Restart once there is room, so that a change of token ends the signed links.");
        }
        return Optional.ofNullable(made);
    }
}
