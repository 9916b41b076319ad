package io.camelmedia.internal.base;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Calls into cloud SDKs, which the components must not depend on. */
public final class Reflection {
    private Reflection() {}

    /** Calls a public method by name, and returns nothing if there is no such method or it returns null. */
    public static Optional<Object> call(Object target, String name, Object... arguments) {
        // The object's own class may be private, so the method is taken from a public class or interface above it.
        return Stream.<Class<?>>iterate(target.getClass(), Objects::nonNull, Class::getSuperclass)
                .flatMap(type -> Stream.concat(Stream.of(type), Arrays.stream(type.getInterfaces())))
                .flatMap(type -> Arrays.stream(type.getMethods()))
                .filter(method -> method.getName().equals(name)
                        && Modifier.isPublic(method.getDeclaringClass().getModifiers())
                        && fits(method, arguments))
                .findFirst()
                .flatMap(method -> invoke(method, target, arguments));
    }

    /** Calls a method that must be there. */
    public static Object require(Object target, String name, Object... arguments) {
        return call(target, name, arguments)
                .orElseThrow(
                        () -> new IllegalStateException(target.getClass().getName() + " gives nothing for " + name));
    }

    /** Optional arguments, which are all that these SDKs use varargs for, are left empty. */
    private static boolean fits(Method method, Object[] arguments) {
        Class<?>[] types = method.getParameterTypes();
        return types.length - (method.isVarArgs() ? 1 : 0) == arguments.length
                && IntStream.range(0, arguments.length)
                        .allMatch(i -> types[i].isInstance(arguments[i])
                                || (types[i] == int.class && arguments[i] instanceof Integer));
    }

    private static Optional<Object> invoke(Method method, Object target, Object[] arguments) {
        Object[] all = Arrays.copyOf(arguments, method.getParameterCount());
        if (method.isVarArgs()) {
            all[arguments.length] = java.lang.reflect.Array.newInstance(
                    method.getParameterTypes()[arguments.length].getComponentType(), 0);
        }
        try {
            return Optional.ofNullable(method.invoke(target, all));
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException unchecked
                    ? unchecked
                    : new IllegalStateException(e.getCause());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
