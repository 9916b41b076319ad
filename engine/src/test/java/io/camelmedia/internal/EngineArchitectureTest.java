package io.camelmedia.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The model of the code is large, and in a static field it would take the heap from the tests that follow. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EngineArchitectureTest {
    /** For each group of packages, the other groups that it may use. */
    private static final Map<String, List<String>> ARROWS = Map.of(
            "base", List.of(),
            "av", List.of("base"),
            "stream", List.of("base", "av"),
            "protocol", List.of("base", "av", "stream"),
            "catalog", List.of("base", "av", "stream"),
            "process", List.of("base", "av", "stream"),
            "source", List.of("base", "av", "stream", "protocol", "catalog"),
            "output", List.of("base", "av", "stream", "protocol", "catalog"),
            "fleet", List.of("base", "av", "stream", "source", "process", "output"));

    private final JavaClasses code = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.camelmedia");

    static Set<String> groups() {
        return ARROWS.keySet();
    }

    private static String[] packages(Collection<String> groups, String... others) {
        return Stream.concat(groups.stream().map(group -> "io.camelmedia.internal." + group + ".."), Stream.of(others))
                .toArray(String[]::new);
    }

    @Test
    void everyClassIsInAGroupOrPublic() {
        classes()
                .should()
                .resideInAnyPackage(
                        packages(groups(), "io.camelmedia.api", "io.camelmedia.frames", "io.camelmedia.recordings"))
                .check(code);
    }

    @ParameterizedTest
    @MethodSource("groups")
    void aGroupUsesOnlyThoseThatItsArrowsPointTo(String group) {
        List<String> barred = groups().stream()
                .filter(other -> !other.equals(group) && !ARROWS.get(group).contains(other))
                .toList();
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of(group)))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(barred, "io.camelmedia.frames", "io.camelmedia.recordings"))
                .check(code);
    }

    @Test
    void theApiStandsAlone() {
        classes()
                .that()
                .resideInAPackage("io.camelmedia.api")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.camelmedia.api", "java..", "org.jspecify..")
                .check(code);
    }

    @Test
    void onlyOnePackageTouchesNativeCode() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.camelmedia.internal.av")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(code);
    }

    @Test
    void camelIsNotOnTheClassPath() {
        assertThatThrownBy(() -> Class.forName("org.apache.camel.Exchange")).isInstanceOf(ClassNotFoundException.class);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.camelmedia.(**)").should().beFreeOfCycles().check(code);
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        assertThat(code.stream().map(JavaClass::getPackageName).distinct())
                .allMatch(name -> code.contain(name + ".package-info"), "has a package-info.java");
    }

    @Test
    void noChildProcessIsStarted() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(ProcessBuilder.class, Process.class)
                .check(code);
    }
}
