package io.camelmedia.ffmpeg;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The model of the code is large, and in a static field it would take the heap from the tests that follow. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FfmpegArchitectureTest {
    private final JavaClasses code = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.camelmedia.ffmpeg");

    @Test
    void nativeCodeAndChildProcessesAreLeftAlone() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(ProcessBuilder.class, Process.class)
                .check(code);
    }

    @Test
    void anOperationDoesNotKnowTheEndpoint() {
        noClasses()
                .that()
                .resideInAPackage("..operation..")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(FfmpegEndpoint.class, FfmpegComponent.class)
                .check(code);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.camelmedia.(**)").should().beFreeOfCycles().check(code);
    }
}
