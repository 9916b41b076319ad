package io.camelmedia.ffmpeg.internal;

import java.lang.reflect.Field;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertiesComponent;
import org.apache.camel.util.StringHelper;

/** Spring Boot applies {@code camel.component.*} only to components that have a starter. This does it for ours, with no second jar. */
public final class SpringDefaults {

    private SpringDefaults() {}

    public static void apply(Component component, String scheme) {
        CamelContext context = Objects.requireNonNull(component.getCamelContext());
        if (!context.getClass().getName().startsWith("org.apache.camel.spring.boot.")) {
            return;
        }
        PropertiesComponent properties = context.getPropertiesComponent();
        String prefix = "camel.component." + scheme + ".";
        for (String option : optionsOf(component.getClass())) {
            // Spring finds a dashed name under every other spelling, and as an environment variable.
            properties
                    .resolveProperty(prefix + StringHelper.camelCaseToDash(option))
                    .or(() -> properties.resolveProperty(prefix + option))
                    .ifPresent(value -> Objects.requireNonNull(component.getComponentPropertyConfigurer())
                            .configure(context, component, option, value, true));
        }
    }

    private static Set<String> optionsOf(Class<?> component) {
        Set<String> options = new TreeSet<>();
        for (Class<?> type = component; type != null; type = type.getSuperclass()) {
            options.addAll(KnownOptions.of(type));
            for (Field field : type.getDeclaredFields()) {
                if (field.isAnnotationPresent(Metadata.class) && !OptionGroup.class.isAssignableFrom(field.getType())) {
                    options.add(field.getName());
                }
            }
        }
        return options;
    }
}
