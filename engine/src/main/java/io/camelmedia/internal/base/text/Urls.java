package io.camelmedia.internal.base.text;

import io.camelmedia.api.MediaException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** URLs as people and manifests write them. */
public final class Urls {
    private static final Pattern ILLEGAL = Pattern.compile("[^\\w\\-.~:/?#\\[\\]@!$&'()*+,;=%]+|%(?!\\p{XDigit}{2})");

    private Urls() {}

    /** Parses a URL or a relative reference, escaping spaces and the like as a browser would. */
    public static URI parse(String text) {
        try {
            return new URI(ILLEGAL.matcher(text.strip()).replaceAll(match -> Names.encode(match.group())));
        } catch (URISyntaxException e) {
            // Its message would quote the query.
            throw new MediaException("'" + Values.printable(Secrets.redact(text).split("\\?", 2)[0])
                    + "' is no usable URL: " + e.getReason());
        }
    }

    /** Resolves a link. What a server sends never leads to a local file, whatever the route allows. */
    public static URI resolve(URI base, String reference) {
        URI relative = parse(reference);
        // Given only a query, Java drops the file's name, as an older RFC had it.
        URI link = relative.toString().startsWith("?")
                ? URI.create(base.toString().split("[?#]", 2)[0] + relative)
                : base.resolve(relative);
        if (isFile(link) && !isFile(base)) {
            throw new MediaException(shown(base) + " points to a local file, which a remote location may not do");
        }
        return link;
    }

    public static boolean isFile(URI uri) {
        return "file".equalsIgnoreCase(uri.getScheme());
    }

    /** Returns a URL for messages: with no password or query. */
    public static String shown(URI uri) {
        return Values.printable(isFile(uri) ? String.valueOf(uri.getPath()) : Secrets.redact(uri.toString()));
    }

    /** Returns the name of the file or, for a manifest with a name that says nothing, of its folder. */
    public static String fileName(URI uri) {
        List<String> parts = Arrays.stream(Objects.toString(uri.getPath(), "").split("/"))
                .filter(part -> !part.isEmpty())
                .toList();
        if (parts.isEmpty()) {
            return Objects.toString(uri.getHost(), "media");
        }
        String last = parts.get(parts.size() - 1);
        boolean generic =
                parts.size() > 1 && last.matches("(?i)(master|manifest|index|playlist|main|stream)\\.(m3u8|mpd)");
        return generic ? parts.get(parts.size() - 2) + last.substring(last.lastIndexOf('.')) : last;
    }
}
