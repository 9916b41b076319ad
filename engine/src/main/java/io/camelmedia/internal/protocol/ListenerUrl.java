package io.camelmedia.internal.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.base.text.Values;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a listener waits, and what its publisher must know: the path, the query, and the user and password. */
public final class ListenerUrl {
    private static final Map<String, Integer> USUAL_PORTS = Map.of("rtmp", 1935, "rtsp", 554, "http", 80);
    private static final Pattern PARTS =
            Pattern.compile("(\\w+)://(?:([^/?#]*)@)?(\\[[^]/]*]|[^:/?#]*)(?::(\\d{0,5}))?([/?#].*)?", Pattern.DOTALL);
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
    private static final int LONGEST = 2048;

    private final String scheme;
    private final @Nullable String login;
    private final String host;
    private final int port;
    private final String path;
    private final Map<String, List<String>> query;

    /** Fails, with none of the URL in its message, if a part of it could not be held against a publisher. */
    public ListenerUrl(URI uri) {
        Matcher parts = PARTS.matcher(uri.toASCIIString());
        require(parts.matches() && takes(Values.plain(parts.group(1))), "must look like rtmp://0.0.0.0:1935/live/key");
        require(parts.end() <= LONGEST, "may have at most " + LONGEST + " characters");
        scheme = Values.plain(parts.group(1));
        login = parts.group(2);
        host = parts.group(3);
        String digits = Objects.toString(parts.group(4), "");
        port = digits.isEmpty() ? Objects.requireNonNull(USUAL_PORTS.get(scheme)) : Integer.parseInt(digits);
        String target = Objects.toString(parts.group(5), "");
        path = pathOf(target);
        query = parameters(queryOf(target));
        require(port > 0 && port <= 65_535, "needs a port from 1 to 65535");
        // RTMP has no fragments: its publishers send a # like any other character of the key.
        require(scheme.equals("rtmp") || !target.contains("#"), "has a #, which no publisher sends; write it as %23");
        require(login == null || login.matches("[^:]+:.+"), "needs both a user and a password, as in user:password@");
        require(
                !target.matches("[^?]*\\?(.*&)?[^=&]*=(&.*)?"),
                "has a query parameter with no value; give it one, or remove it");
    }

    /** Returns whether there is a listener for a protocol. */
    public static boolean takes(String scheme) {
        return USUAL_PORTS.containsKey(scheme);
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalArgumentException("The url of a listener " + otherwise);
        }
    }

    public String scheme() {
        return scheme;
    }

    public InetSocketAddress address() throws UnknownHostException {
        return new InetSocketAddress(InetAddress.getByName(host.isEmpty() ? "0.0.0.0" : host), port);
    }

    /** Returns whether it has a path. Without one, a publisher may name any. */
    public boolean hasPath() {
        return !path.replace("/", "").isEmpty();
    }

    /**
     * Returns what is wrong with the path and query that a publisher has sent, or null if nothing is. It may add parameters
     * of its own.
     *
     * @param target one character for each byte that was sent
     */
    public @Nullable String fault(String target) {
        if (hasPath() && !same(segments(path), segments(pathOf(target)))) {
            return "its path or stream key is not the one in url";
        }
        Map<String, List<String>> offered = parameters(queryOf(target));
        boolean right = true;
        for (Map.Entry<String, List<String>> wanted : query.entrySet()) {
            right &= same(wanted.getValue(), offered.getOrDefault(wanted.getKey(), List.of()));
        }
        return right ? null : "its query lacks a parameter of url, or has another value for it";
    }

    public boolean needsLogin() {
        return login != null;
    }

    /** Returns {@code user:password} unescaped, and also as it is written, which is how FFmpeg uses it over RTMP. */
    public List<List<String>> logins() {
        List<String> written = login == null ? List.of() : List.of(login.split(":", 2));
        return login == null
                ? List.of()
                : List.of(written.stream().map(ListenerUrl::decode).toList(), written);
    }

    /** Returns whether an Authorization header has the user and the password, or none are needed. */
    public boolean authorizes(String header) {
        String[] words = header.split(" +", 2);
        return login == null
                || (words.length == 2
                        && words[0].equalsIgnoreCase("Basic")
                        && same(Base64.getEncoder().encodeToString(decode(login).getBytes(ISO_8859_1)), words[1]));
    }

    public static String pathOf(String target) {
        return target.split("\\?", 2)[0];
    }

    public static String queryOf(String target) {
        return target.substring(Math.min(target.length(), pathOf(target).length() + 1));
    }

    /** Encoders join an RTMP server and a key with any number of slashes. */
    private List<String> segments(String text) {
        return Arrays.stream(text.split("/", -1))
                .filter(part -> !part.isEmpty() || !scheme.equals("rtmp"))
                .map(ListenerUrl::decode)
                .toList();
    }

    /** A plus and a space count as the same, since Camel and publishers each make one of the other. */
    public static Map<String, List<String>> parameters(String query) {
        Map<String, List<String>> all = new HashMap<>();
        for (String pair : query.split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (!pair.isEmpty()) {
                all.computeIfAbsent(decode(sides[0]), name -> new ArrayList<>())
                        .add(sides.length == 1 ? "" : decode(sides[1]).replace(' ', '+'));
            }
        }
        return all;
    }

    private static String decode(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
    }

    private static boolean same(List<String> wanted, List<String> offered) {
        boolean same = wanted.size() == offered.size();
        for (int i = 0; i < Math.min(wanted.size(), offered.size()); i++) {
            same &= same(wanted.get(i), offered.get(i));
        }
        return same;
    }

    /** The time that it takes does not tell how much of a guess was right. */
    public static boolean same(String wanted, String offered) {
        return MessageDigest.isEqual(offered.getBytes(UTF_8), wanted.getBytes(UTF_8));
    }

    /** Returns it for messages. Any part of the path may be the secret, so none is shown. */
    @Override
    public String toString() {
        return scheme + "://" + Values.printable(host) + ":" + port + (hasPath() ? "/..." : "");
    }
}
