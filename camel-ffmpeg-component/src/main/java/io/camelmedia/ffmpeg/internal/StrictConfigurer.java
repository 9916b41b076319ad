package io.camelmedia.ffmpeg.internal;

import io.camelmedia.internal.base.text.Numbers;
import io.camelmedia.internal.base.text.Values;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.GeneratedPropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.support.CamelContextHelper;
import org.apache.camel.support.component.PropertyConfigurerSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers and booleans itself, before a generated configurer sets them. Camel reads the text of every integer option
 * as a duration, so that {@code 23.5} and {@code 48k} become 0 and {@code 2s} becomes 2000, and it drops the bits that do not fit.
 * URIs, properties and Spring Boot all come through here.
 */
public final class StrictConfigurer implements GeneratedPropertyConfigurer, PropertyConfigurerGetter {
    private static final Set<Class<?>> WHOLE = Set.of(int.class, Integer.class, long.class, Long.class);
    private static final Set<Class<?>> FLAGS = Set.of(boolean.class, Boolean.class);

    private final PropertyConfigurer generated;
    private final PropertyConfigurerGetter getter;
    private final Map<String, BiConsumer<Object, String>> setters;

    private StrictConfigurer(PropertyConfigurer generated, Map<String, BiConsumer<Object, String>> setters) {
        this.generated = generated;
        this.getter = (PropertyConfigurerGetter) generated;
        this.setters = setters;
    }

    /** Returns null for null, which is what a component has until it is built. */
    public static @Nullable PropertyConfigurer around(@Nullable PropertyConfigurer generated) {
        return around(generated, Map.of());
    }

    /** Takes, by their names in lower case, the options that have a notation of their own, each with what sets it from text. */
    public static @Nullable PropertyConfigurer around(
            @Nullable PropertyConfigurer generated, Map<String, BiConsumer<Object, String>> setters) {
        return generated == null ? null : new StrictConfigurer(generated, setters);
    }

    @Override
    public boolean configure(CamelContext context, Object target, String name, Object value, boolean ignoreCase) {
        Class<?> type = getOptionType(name, ignoreCase);
        if (type == null
                || !(WHOLE.contains(type) || FLAGS.contains(type))
                || Objects.isNull(value)
                || PropertyConfigurerSupport.MAGIC_VALUE.equals(value)) {
            return generated.configure(context, target, name, value, ignoreCase);
        }
        String text = value instanceof String reference && reference.startsWith("#")
                ? CamelContextHelper.mandatoryLookup(context, reference.replaceFirst("^#(bean:)?", ""))
                        .toString()
                : value.toString();
        BiConsumer<Object, String> setter = setters.get(Values.plain(name));
        if (setter != null) {
            setter.accept(target, text);
            return true;
        }
        Object read = FLAGS.contains(type) ? (Object) Values.flag(name, text) : (Object) Numbers.whole(name, text);
        return generated.configure(context, target, name, read, ignoreCase);
    }

    @Override
    public @Nullable Class<?> getOptionType(String name, boolean ignoreCase) {
        return getter.getOptionType(name, ignoreCase);
    }

    @Override
    public String @Nullable [] getAutowiredNames() {
        return getter.getAutowiredNames();
    }

    @Override
    public @Nullable Object getCollectionValueType(Object target, String name, boolean ignoreCase) {
        return getter.getCollectionValueType(target, name, ignoreCase);
    }

    @Override
    public @Nullable Object getOptionValue(Object target, String name, boolean ignoreCase) {
        return getter.getOptionValue(target, name, ignoreCase);
    }
}
