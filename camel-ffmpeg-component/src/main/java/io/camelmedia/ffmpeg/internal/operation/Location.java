package io.camelmedia.ffmpeg.internal.operation;

import io.camelmedia.api.MediaException;
import io.camelmedia.ffmpeg.internal.Template;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.protocol.LiveUrl;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import java.io.File;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * The {@code url} option. What the route spells out is trusted. A location built from message data opens only the allowed
 * protocols, and a local file only inside one folder.
 */
public final class Location {
    private static final Pattern SCHEME = Pattern.compile("([A-Za-z][A-Za-z0-9+.-]+)://.*", Pattern.DOTALL);
    private static final Pattern PATH_ON_HOST = Pattern.compile("(?i)(?!file)[a-z]+://[^/?#]+/.*");
    private static final Pattern PORT =
            Pattern.compile("(?is)(?!file)[a-z]+://(?:[^/?#]*@)?(?:\\[[^\\]/]*]|[^:/?#@\\[]*):([^/?#@]+)(?:[/?#].*)?");
    private static final List<String> PROTOCOLS = Stream.concat(
                    AccessPolicy.PROTOCOLS.stream(), LiveUrl.SCHEMES.stream())
            .toList();
    private static final Set<String> WEB = Set.of("http", "https");

    private final Template template;
    private final AccessPolicy access;
    private final String scheme;

    /** A local file or else a URL, and where what it points to may be. */
    public record Target(@Nullable Path file, URI uri, AccessPolicy access, boolean trusted) {}

    /**
     * Checks the option.
     *
     * @param writes whether it is written to, which by default allows only the protocol that it begins with
     */
    public Location(OperationContext context, String url, boolean writes) {
        template = new Template(context.camel(), url);
        String prefix = template.literalPrefix();
        scheme = scheme(prefix);
        Path folder = folder(
                context.options().optional("allowedFolder"),
                template.dynamic() && scheme.equals("file") ? withoutFileScheme(prefix) : "");
        String allowed = context.options().optional("allowedProtocols");
        Set<String> protocols = new HashSet<>(
                allowed != null ? Values.list(allowed) : writes ? Set.of(scheme) : usualProtocols(folder));
        if (!PROTOCOLS.contains(scheme)) {
            throw new IllegalArgumentException("url takes a file's path or a URL with one of "
                    + String.join(", ", PROTOCOLS) + ", and cannot open " + scheme + ":// locations");
        }
        protocols.forEach(protocol -> Values.oneOf("allowedProtocols", protocol, PROTOCOLS));
        if (LiveUrl.SCHEMES.contains(scheme)
                && url.matches("[^/]*//[^/?#]*:[^/?#@]*[/?#][^@]*@.*")
                && !url.matches("[^/]*//[^/?#]*:\\d+/.*")) {
            throw new IllegalArgumentException(
                    "The password in url has a character that ends its host; use the options username and password");
        }
        if (!template.dynamic()) {
            checkPort(url);
            protocols.add(scheme);
        } else if (protocols.contains("file") && folder == null) {
            throw new IllegalArgumentException(
                    "A path that comes from a message must stay in one folder; begin url with that folder, or set allowedFolder");
        }
        access = new AccessPolicy(Set.copyOf(protocols), folder);
    }

    private static @Nullable Path folder(@Nullable String allowed, String prefix) {
        int slash = Math.max(prefix.lastIndexOf('/'), prefix.lastIndexOf(File.separatorChar));
        if (allowed != null) {
            return Path.of(allowed);
        }
        return slash < 0 ? null : Path.of(prefix.substring(0, slash + 1));
    }

    public Template template() {
        return template;
    }

    /** Returns the protocol that the route's own text begins with. */
    public String scheme() {
        return scheme;
    }

    private Set<String> usualProtocols(@Nullable Path folder) {
        if (LiveUrl.SCHEMES.contains(scheme)) {
            return Set.of(scheme);
        }
        if (scheme.equals("http") || (scheme.equals("https") && !template.dynamic())) {
            return WEB;
        }
        return scheme.equals("file") && (folder != null || !template.dynamic()) ? Set.of("file") : Set.of("https");
    }

    public Target resolve(Exchange exchange) {
        String prefix = template.literalPrefix();
        // Data that fills in the path or the query of a URL cannot add a query, a parameter or a fragment.
        boolean onHost = template.dynamic() && PATH_ON_HOST.matcher(prefix).matches();
        String text = template.evaluate(exchange, onHost ? Names::encode : UnaryOperator.identity());
        access.checkProtocol(scheme(text));
        if (scheme(text).equals("file")) {
            return local(text);
        }
        checkPort(text);
        URI uri = Urls.parse(text);
        if (onHost && List.of(String.valueOf(uri.getPath()).split("/")).contains("..")) {
            throw new MediaException(Urls.shown(uri) + " leaves the path that this route's url begins with");
        }
        return new Target(null, uri, access, !template.dynamic());
    }

    /** FFmpeg would keep the low 16 bits of a larger port, and the digits at the start of anything else. */
    private static void checkPort(String url) {
        Matcher port = PORT.matcher(url.strip());
        if (port.matches() && !(port.group(1).matches("\\d{1,5}") && Integer.parseInt(port.group(1)) <= 65_535)) {
            // What stands there may be a part of a password.
            throw new IllegalArgumentException("The port in url is not valid: write a whole number up to 65535");
        }
    }

    private Target local(String text) {
        try {
            Path path = Path.of(
                    text.startsWith("file://") && !template.dynamic()
                            ? String.valueOf(Urls.parse(text).getPath())
                            : withoutFileScheme(text));
            Path folder = access.folder();
            if (template.dynamic()) {
                Path file = access.confine(
                        withoutFileScheme(template.literalPrefix()).isEmpty()
                                ? Objects.requireNonNull(folder).resolve(path)
                                : path);
                return new Target(file, file.toUri(), access, false);
            }
            Path whole = path.toAbsolutePath().normalize();
            return new Target(
                    path,
                    whole.toUri(),
                    new AccessPolicy(access.protocols(), folder != null ? folder : whole.getParent()),
                    true);
        } catch (InvalidPathException e) {
            throw new MediaException("'" + Values.printable(text) + "' is no usable path: " + e.getReason());
        }
    }

    private static String scheme(String text) {
        Matcher url = SCHEME.matcher(text);
        return url.matches() ? Values.plain(url.group(1)) : "file";
    }

    private static String withoutFileScheme(String url) {
        return url.replaceFirst("^file:(//)?", "");
    }
}
