package io.camelmedia.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The model of the code is large, and in a static field it would take the heap from the tests that follow. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArchitectureTest {
    private final JavaClasses code = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.camelmedia");

    @Test
    void theApiStandsAlone() {
        classes()
                .that()
                .resideInAPackage("..api")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.camelmedia.api", "java..", "org.jspecify..")
                .check(code);
    }

    @Test
    void onlyOnePackageTouchesNativeCode() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..internal.av")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(code);
    }

    @Test
    void theEngineDoesNotKnowCamel() {
        noClasses()
                .that()
                .resideInAPackage("io.camelmedia.internal..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.camel..", "io.camelmedia.ffmpeg..")
                .check(code);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.camelmedia.(**)").should().beFreeOfCycles().check(code);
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
