package io.camelmedia.ffmpeg.internal.endpoint;

import io.camelmedia.internal.base.text.UriParameters;
import io.camelmedia.internal.base.text.UriParameters.Parameter;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.camel.util.URISupport;

/**
 * Takes the URLs that have a query out of an endpoint's URI, as they were written. Camel would turn {@code %2B} into a
 * space, and even inside {@code RAW()} it turns {@code %25} into {@code %}. Either breaks a signature.
 *
 * @param uri the endpoint's URI in Camel's normal form, from which all other options are read as usual
 * @param urls the options that are such URLs
 * @param mayHaveCut whether one of them has no {@code RAW()} to say where it ends
 */
public record WrittenUrls(String uri, Map<String, Object> urls, boolean mayHaveCut) {
    private static final List<String> OPTIONS = List.of("url", "sink", "keySink", "keyUrl", "inputUrl", "utcTimingUrl");
    private static final Pattern WITH_QUERY = Pattern.compile("(?is)(https?|rt[ms]ps?)://[^?]*\\?.*");
    private static final Pattern WITH_SECRET = Pattern.compile("(?is)(?!file)[a-z][\\w-]+(:|%3A).*(\\?|%3F|@|%40).*");

    public static WrittenUrls in(String given) throws URISyntaxException {
        String written = beforeNormalizing(given);
        String[] halves = written.split("\\?", 2);
        if (halves.length == 1) {
            return new WrittenUrls(URISupport.normalizeUri(written), Map.of(), false);
        }
        List<Parameter> parameters = UriParameters.split(halves[1]);
        List<Parameter> kept = new ArrayList<>();
        Map<String, Object> urls = new HashMap<>();
        for (int next = 0; next < parameters.size(); ) {
            Parameter parameter = parameters.get(next++);
            if (!isUrl(parameter)) {
                kept.add(parameter);
                continue;
            }
            StringBuilder url = new StringBuilder(parameter.value());
            // Without RAW(), the query goes on up to the next of our own options.
            while (!parameter.raw()
                    && next < parameters.size()
                    && !OptionNames.mayBeOurs(parameters.get(next).name())) {
                url.append('&').append(parameters.get(next++).text());
            }
            urls.put(parameter.name(), url.toString());
            kept.add(
                    url.length() == parameter.value().length()
                            ? parameter
                            : new Parameter(parameter.name() + "=RAW(" + url + ")"));
        }
        return new WrittenUrls(
                URISupport.normalizeUri(halves[0] + "?" + UriParameters.join(kept)),
                urls,
                parameters.stream().anyMatch(parameter -> isUrl(parameter) && !parameter.raw()));
    }

    /** Returns the options whose values have a password or a query, in lower case. */
    public static List<String> secretsIn(String uri) {
        return UriParameters.split(uri.substring(uri.indexOf('?') + 1)).stream()
                .filter(parameter -> OPTIONS.stream().anyMatch(parameter::is)
                        && WITH_SECRET.matcher(parameter.value()).matches())
                .map(parameter -> parameter.name().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static boolean isUrl(Parameter parameter) {
        return OPTIONS.stream().anyMatch(parameter::is)
                && WITH_QUERY.matcher(parameter.value()).matches()
                // Camel itself evaluates this in RAW(), once.
                && !(parameter.raw() && parameter.value().contains("$simple{"));
    }

    /** Some callers, such as the endpoint DSL, have normalized the URI already, which escapes each % in RAW(). */
    private static String beforeNormalizing(String uri) throws URISyntaxException {
        String[] halves = uri.split("\\?", 2);
        if (halves.length == 1 || !halves[0].contains("://")) {
            return uri;
        }
        String earlier = halves[0] + "?"
                + UriParameters.join(UriParameters.split(halves[1]).stream()
                        .map(parameter ->
                                parameter.raw() ? new Parameter(parameter.text().replace("%25", "%")) : parameter)
                        .toList());
        return URISupport.normalizeUri(earlier).equals(uri) ? earlier : uri;
    }

    @Override
    public String toString() {
        return urls.keySet().toString();
    }
}
