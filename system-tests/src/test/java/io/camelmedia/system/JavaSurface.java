package io.camelmedia.system;

import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The public and protected types and members in the app's jars, whichever jar holds them. An {@code internal} package is no part
 * of the surface, and neither is a member whose signature names one.
 */
final class JavaSurface {
    private static final String OURS = "io.camelmedia.";

    private JavaSurface() {}

    static void addTo(Surface surface) throws IOException, ReflectiveOperationException {
        for (String name : classNames()) {
            Class<?> type = Class.forName(name, false, JavaSurface.class.getClassLoader());
            if (Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
                    .allMatch(nested -> visible(nested.getModifiers()))) {
                describe(type, surface);
            }
        }
    }

    private static List<String> classNames() throws IOException {
        Path built = Peers.root().resolve("routes/target");
        List<String> jars = new ArrayList<>(List.of("camel-media.jar"));
        Rig.filesIn(built.resolve("lib")).forEach(jar -> jars.add("lib/" + jar));
        List<String> names = new ArrayList<>();
        for (String jar : jars) {
            try (ZipFile zip = new ZipFile(built.resolve(jar).toFile())) {
                zip.stream()
                        .map(ZipEntry::getName)
                        .filter(entry -> entry.endsWith(".class"))
                        .map(entry -> entry.replaceFirst("\\.class$", "").replace('/', '.'))
                        .filter(name -> name.startsWith(OURS) && !internal(name))
                        .forEach(names::add);
            }
        }
        return names;
    }

    private static void describe(Class<?> type, Surface surface) throws IllegalAccessException {
        String subject = "java " + type.getName();
        boolean open = !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
        surface.add(
                subject,
                type.isInterface() ? "interface" : Modifier.isAbstract(type.getModifiers()) ? "abstract" : "class");
        surface.add(subject, open ? List.of("extendable") : List.of());
        surface.add(
                subject,
                supertypes(type)
                        .filter(parent -> parent != type && Modifier.isPublic(parent.getModifiers()))
                        .map(Class::getName)
                        .filter(name -> !internal(name) && !name.equals("java.lang.Object"))
                        // What a library's class implements in turn is that library's to change.
                        .filter(name ->
                                name.startsWith(OURS) || directParents(type).contains(name))
                        .map(name -> "is " + name)
                        .toList());
        if (open) {
            surface.require(
                    subject,
                    Stream.of(type.getMethods())
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(method -> method.getName() + parameters(method))
                            .toList());
        }
        List<Member> members = new ArrayList<>(List.of(type.getDeclaredConstructors()));
        members.addAll(inherited(type, Class::getDeclaredMethods));
        members.addAll(inherited(type, Class::getDeclaredFields));
        for (Member member : members) {
            boolean reachable = open ? visible(member.getModifiers()) : Modifier.isPublic(member.getModifiers());
            if (reachable && !member.isSynthetic() && !internal(signature(member))) {
                surface.add(subject + "#" + signature(member) + constant(member), access(member));
            }
        }
    }

    private static List<String> directParents(Class<?> type) {
        return supertypes(type)
                .filter(JavaSurface::ours)
                .flatMap(JavaSurface::parents)
                .map(Class::getName)
                .toList();
    }

    private static Stream<Class<?>> parents(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.concat(Stream.of(type), parents(type).flatMap(JavaSurface::supertypes));
    }

    /** A member may move up to a supertype, and no caller notices. */
    private static List<Member> inherited(Class<?> type, Function<Class<?>, Member[]> declared) {
        return supertypes(type)
                .filter(JavaSurface::ours)
                .flatMap(owner -> Stream.of(declared.apply(owner)))
                .toList();
    }

    private static String signature(Member member) {
        String prefix = Modifier.isStatic(member.getModifiers()) ? "static " : "";
        if (member instanceof Field field) {
            return prefix + field.getName() + ": " + name(field.getGenericType());
        }
        Executable code = (Executable) member;
        String thrown = code.getExceptionTypes().length == 0 ? "" : " throws " + names(code.getExceptionTypes());
        return code instanceof Constructor<?>
                ? "new" + parameters(code) + thrown
                : prefix + code.getName() + parameters(code) + ": " + name(((Method) code).getGenericReturnType())
                        + thrown;
    }

    /** A compiler copies a constant's value into the caller. */
    private static String constant(Member member) throws IllegalAccessException {
        return member instanceof Field field
                        && Modifier.isStatic(field.getModifiers())
                        && Modifier.isFinal(field.getModifiers())
                        && (field.getType().isPrimitive() || field.getType() == String.class)
                        && field.trySetAccessible()
                ? " = " + field.get(null)
                : "";
    }

    private static List<String> access(Member member) {
        return Modifier.isPublic(member.getModifiers()) ? List.of("public") : List.of();
    }

    private static String parameters(Executable code) {
        return "(" + names(code.getGenericParameterTypes()) + (code.isVarArgs() ? "...)" : ")");
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(JavaSurface::name).collect(Collectors.joining(", "));
    }

    private static String name(Type type) {
        return type.getTypeName().replace("java.lang.", "");
    }

    private static boolean ours(Class<?> type) {
        return type.getName().startsWith(OURS);
    }

    private static boolean visible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean internal(String name) {
        return name.contains(".internal.");
    }
}
