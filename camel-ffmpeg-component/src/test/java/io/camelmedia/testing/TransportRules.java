package io.camelmedia.testing;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;

/** The rules for the main code of a transport's module. */
public final class TransportRules {
    private static final String INTERNAL = "io\\.camelmedia\\.(ffmpeg\\.)?internal\\.";
    private static final String OPEN_PACKAGES =
            "(base|protocol|stream\\.transport|stream\\.server)\\..*|transport\\.\\w+";

    private final JavaClasses code;

    public TransportRules(String rootPackage) {
        code = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(rootPackage);
    }

    /** Returns the internal types of the engine and of {@code ffmpeg:} that it uses, and checks that their packages are open to it. */
    public List<String> internalTypes() {
        List<String> types = code.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(dependency ->
                        dependency.getTargetClass().getBaseComponentType().getName())
                .filter(name -> name.matches(INTERNAL + ".*"))
                .map(name -> name.replaceFirst(INTERNAL, "").replaceFirst("\\$.*", ""))
                .distinct()
                .sorted()
                .toList();
        assertThat(types).allMatch(name -> name.matches(OPEN_PACKAGES), "is in a package for transports");
        return types;
    }

    /** Checks that one package alone touches native code, and that neither it nor the API knows Camel. */
    public void checkNativeCodeIsIn(String nativePackage) {
        noClasses()
                .that()
                .resideOutsideOfPackage(nativePackage)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("com.sun.jna..", "org.bytedeco..")
                .check(code);
        noClasses()
                .that()
                .resideInAnyPackage(nativePackage, "..api")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.camel..")
                .check(code);
    }

    public void checkNoCycles() {
        slices().matching("io.camelmedia.(**)").should().beFreeOfCycles().check(code);
    }
}
