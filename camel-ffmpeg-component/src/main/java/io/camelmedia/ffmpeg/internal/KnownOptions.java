package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.text.Spelling;
import io.camelmedia.internal.base.text.Values;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.spi.UriParam;

/** Refuses an option that an endpoint lacks, with advice. Camel would quote its value, which may be a secret. */
public final class KnownOptions {
    private static final Set<String> CAMELS_OWN =
            Set.of("lazystartproducer", "bridgeerrorhandler", "exceptionhandler", "exchangepattern");

    private KnownOptions() {}

    /** Returns the options in an endpoint class's groups. */
    public static Set<String> of(Class<?> endpoint) {
        Set<String> names = new TreeSet<>();
        for (Field group : endpoint.getDeclaredFields()) {
            if (OptionGroup.class.isAssignableFrom(group.getType())) {
                for (Field option : group.getType().getDeclaredFields()) {
                    if (option.isAnnotationPresent(UriParam.class)) {
                        names.add(option.getName());
                    }
                }
            }
        }
        return names;
    }

    /** Returns whether every endpoint has an option of this name. */
    public static boolean isCamels(String name) {
        return CAMELS_OWN.contains(Values.plain(name));
    }

    /** Returns the proper names of a URI's parameters. It takes all the options, and those to offer for one that is none of them. */
    public static Set<String> check(
            String endpoint, Set<String> parameters, Set<String> options, Collection<String> offered) {
        Set<String> given = new TreeSet<>();
        for (String parameter : parameters) {
            String plain = Values.plain(parameter.split("[.\\[]", 2)[0]).replace("-", "");
            if (!CAMELS_OWN.contains(plain)) {
                given.add(options.stream()
                        .filter(plain::equalsIgnoreCase)
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(endpoint + " has no option " + parameter + "; "
                                + Spelling.advice(parameter, offered))));
            }
        }
        return given;
    }

    public static void check(String endpoint, Set<String> parameters, Class<?> type) {
        check(endpoint, parameters, of(type), of(type));
    }
}
