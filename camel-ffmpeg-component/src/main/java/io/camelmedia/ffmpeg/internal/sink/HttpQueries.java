package io.camelmedia.ffmpeg.internal.sink;

import io.camelmedia.internal.base.Reflection;
import io.camelmedia.internal.base.text.Names;
import io.camelmedia.internal.base.text.UriParameters;
import io.camelmedia.internal.base.text.UriParameters.Parameter;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.util.UnsafeUriCharactersEncoder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an HTTP sink's query out of its endpoint's URI, where Camel would decode it, sort it and take options from it.
 * A signature holds only for the bytes that were signed.
 */
final class HttpQueries {
    private static final Logger LOG = LoggerFactory.getLogger(HttpQueries.class);
    /** The options of Camel's endpoint that say how to connect. Any other name belongs to the server. */
    private static final Pattern CLIENT_OPTION = Pattern.compile("auth(Username|Password|Method|MethodPriority|Domain"
            + "|Host|BearerToken|enticationPreemptive)|(proxy|oauth2)[A-Z]\\w+|nonProxyHosts|httpClient[.A-Z].+|httpClient"
            + "|(connect|connectionRequest|response|so|socket)Timeout|sslContextParameters|x509HostnameVerifier"
            + "|hostnameVerificationPolicy|clientBuilder|clientConnectionManager|connectionClose|connectionsPerRoute"
            + "|maxTotalConnections|connectionTimeToLive|cookieHandler|cookieStore|clearExpiredCookies|customHostHeader"
            + "|followRedirects|headerFilterStrategy|httpContext|httpActivityListener|logHttpActivity|userAgent"
            + "|useSystemProperties|throwExceptionOnFailure|okStatusCodeRange|lazyStartProducer|bridgeEndpoint"
            + "|copyHeaders|disableStreamCache|skipResponseHeaders|contentTypeCharsetEnabled");

    private static final Pattern METHOD = Pattern.compile("(?i)httpMethod=(PUT|POST|PATCH)");
    /** What no request line can hold. */
    private static final Pattern ILLEGAL = Pattern.compile("[^!\"$-~]+");

    private HttpQueries() {}

    /** Takes a URL, whose options for Camel may also follow a {@code #}. Then all of its query is the server's. */
    static SinkAddress resolve(CamelContext context, String option, String url) {
        // Any other # is in a password, or refers to a bean.
        String[] halves = url.split("#$|#(?=[\\w.]+=)", 2);
        boolean apart = halves.length > 1 && !halves[0].matches("(?s).*=RAW[({][^)}]*");
        SinkUri written = SinkUri.parse(apart ? halves[0] : url);
        List<Parameter> query = new ArrayList<>();
        List<Parameter> options = new ArrayList<>();
        for (Parameter parameter : written.options()) {
            (!apart && forCamel(parameter) ? options : query).add(parameter);
        }
        if (!query.isEmpty() && !options.isEmpty()) {
            LOG.info(
                    "{}: {} went to Camel's HTTP client, and not into the query; to send all of a query, end it with #",
                    option,
                    options);
        }
        if (apart && !halves[1].isEmpty()) {
            options.addAll(UriParameters.split(halves[1]));
        }
        SinkUri uri = new SinkUri(written.scheme(), written.path(), options);
        String method = uri.option("httpMethod").orElse("PUT").toUpperCase(Locale.ROOT);
        // On the endpoint, that method would also replace GET and DELETE.
        SinkAddress address = address(context, uri.without("httpMethod"), text(query), method);
        check(option, SinkEndpoints.original(address.endpoint()));
        return address;
    }

    private static void check(String option, Endpoint endpoint) {
        if (Reflection.call(endpoint, "getHttpUri").orElse(null) instanceof URI rest && rest.getRawQuery() != null) {
            throw new IllegalArgumentException(
                    "Camel's HTTP client has no option " + UriParameters.split(rest.getRawQuery()) + "; write " + option
                            + " as URL?query#options, with all that is for the server before the #");
        }
        if (Reflection.call(endpoint, "isSkipControlHeaders").orElse(false).equals(true)) {
            throw new IllegalArgumentException(
                    option + " would send every file to one path; remove skipControlHeaders from it or its component");
        }
    }

    private static boolean forCamel(Parameter parameter) {
        return CLIENT_OPTION.matcher(parameter.name()).matches()
                || METHOD.matcher(parameter.text()).matches();
    }

    private static String text(List<Parameter> query) {
        // RAW() around one value is Camel's way to write a value that is not yet escaped.
        String text = UriParameters.join(query.stream()
                .map(parameter -> parameter.raw()
                        ? new Parameter(parameter.name() + "=" + Names.encode(parameter.value()))
                        : parameter)
                .toList());
        return ILLEGAL.matcher(text).replaceAll(match -> Names.encode(match.group()));
    }

    private static SinkAddress address(CamelContext context, SinkUri uri, String query, String method) {
        String escaped = UnsafeUriCharactersEncoder.encodeHttpURI(query);
        if (escaped.equals(query)) {
            return new SinkAddress(context.getEndpoint(uri.text()), "", query, method);
        }
        // Producers ignore this option. It gives the query an endpoint, and so a client, of its own.
        String id =
                UUID.nameUUIDFromBytes(query.getBytes(StandardCharsets.UTF_8)).toString();
        Endpoint endpoint =
                context.getEndpoint(uri.withDefault("httpMethodRestrict", id).text());
        restoreOnTheWire(endpoint, new Restorer("?" + escaped, "?" + query));
        return new SinkAddress(endpoint, "", query, method);
    }

    /** Camel's producer escapes even a raw query: the tildes in a CloudFront or Akamai signature, for one. */
    private static void restoreOnTheWire(Endpoint endpoint, Restorer restorer) {
        Object builder = Reflection.require(SinkEndpoints.original(endpoint), "getClientBuilder");
        String add = "addRequestInterceptorFirst";
        Class<?> type = Arrays.stream(builder.getClass().getMethods())
                .filter(method -> method.getName().equals(add))
                .findFirst()
                .orElseThrow()
                .getParameterTypes()[0];
        Reflection.require(
                builder, add, Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, restorer));
    }

    /** An interceptor of HttpClient's requests, whose class is not on our class path. */
    private static final class Restorer implements InvocationHandler {
        private final String escaped;
        private final String written;

        Restorer(String escaped, String written) {
            this.escaped = escaped;
            this.written = written;
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
                throws ReflectiveOperationException {
            if (method.getDeclaringClass() == Object.class) {
                return method.invoke(this, arguments);
            }
            Object request = Objects.requireNonNull(arguments)[0];
            String target =
                    Reflection.call(request, "getPath").map(String::valueOf).orElse("");
            if (target.endsWith(escaped)) {
                Reflection.call(request, "setPath", target.substring(0, target.length() - escaped.length()) + written);
            }
            return null;
        }
    }
}
