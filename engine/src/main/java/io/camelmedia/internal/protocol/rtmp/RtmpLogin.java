package io.camelmedia.internal.protocol.rtmp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.camelmedia.internal.protocol.ListenerUrl;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Adobe's challenge and response, by which RTMP publishers prove a user and a password. A publisher connects three times: to
 * learn that it must, to get a challenge, and with its response. It adds each step to the name of its application.
 */
final class RtmpLogin {
    private static final String REJECT = "[ AccessManager.Reject ] : ";
    private static final String STEP = REJECT + "[ authmod=adobe ] : ?reason=";
    static final String NEEDED = REJECT + "[ code=403 need auth; authmod=adobe ] : ";
    static final String FAILED = STEP + "authfailed";
    private static final String CHALLENGE = STEP + "needauth";

    private static final Pattern ADDED = Pattern.compile("[?&]authmod=adobe");
    private static final int MOST_CHALLENGES = 1024;

    private final ListenerUrl url;
    private final SecureRandom random = new SecureRandom();

    /** Each can be answered once, so that a response which was overheard is of no use. The oldest is first. */
    private final Set<String> challenges = new LinkedHashSet<>();

    private final String salt = nonce();

    RtmpLogin(ListenerUrl url) {
        this.url = url;
    }

    /** Returns the application without what a login has added. */
    static String application(String sent) {
        return ADDED.split(sent, 2)[0];
    }

    /** Returns the words to reject a connection with, or null if it has proved the user and the password. */
    synchronized @Nullable String objection(String sent) {
        String[] halves = ADDED.split(sent, 2);
        if (halves.length == 1) {
            return NEEDED;
        }
        String added = halves[1];
        String user = value(added, "user");
        String response = value(added, "response");
        if (response.isEmpty()) {
            return user.matches("[ -~\\x80-\\xff]{1,256}") ? challenge(user) : FAILED;
        }
        String challenge = value(added, "opaque");
        boolean right = false;
        for (List<String> login : url.logins()) {
            String wanted = digest(digest(user + salt + login.get(1)) + challenge + value(added, "challenge"));
            right |= ListenerUrl.same(login.get(0), user) && ListenerUrl.same(wanted, response);
        }
        return challenges.remove(challenge) && right ? null : FAILED;
    }

    /** Returns whether an objection is the second step, which only a publisher with a password takes. */
    static boolean challenges(String objection) {
        return objection.startsWith(CHALLENGE);
    }

    private String challenge(String user) {
        if (challenges.size() == MOST_CHALLENGES) {
            challenges.remove(challenges.iterator().next());
        }
        String challenge = nonce();
        challenges.add(challenge);
        return CHALLENGE + "&user=" + user + "&salt=" + salt + "&challenge=" + challenge + "&opaque=" + challenge;
    }

    /** Publishers escape nothing here. */
    private static String value(String query, String name) {
        Matcher pair = Pattern.compile("[?&]" + name + "=([^&?]*)").matcher(query);
        return pair.find() ? pair.group(1) : "";
    }

    private String nonce() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }

    private static String digest(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("MD5").digest(text.getBytes(ISO_8859_1)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
