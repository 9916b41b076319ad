package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code scripts/test --quick} installs only FFmpeg, and knows by their tags which tests need more. */
class TagsTest {
    private static List<Path> testsWith(String pattern) throws IOException {
        try (Stream<Path> modules = Files.list(Peers.root())) {
            return modules.map(module -> module.resolve("src/test/java"))
                    .flatMap(sources -> Rig.filesIn(sources).stream().map(sources::resolve))
                    .filter(file -> file.toString().endsWith("Test.java") && !file.endsWith("TagsTest.java"))
                    .filter(file -> Pattern.compile(pattern)
                            .matcher(Published.read(file))
                            .find())
                    .toList();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "new Browser\\(; browser",
                "new Broker\\(; broker",
                "new Clouds\\(; cloud",
                "Peers\\.(corpus|installed|program(?!\\(\"ffmpeg))|MediaServers\\.|NdiPeer\\.; browser|broker|cloud|live|slow"
            })
    void aTestThatNeedsAPeerHasItsTag(String use, String tag) throws IOException {
        List<Path> tagged = testsWith("@Tag\\(\"(" + tag + ")\"\\)");

        assertThat(testsWith(use))
                .isNotEmpty()
                .allSatisfy(test -> assertThat(tagged.contains(test))
                        .as("%s has the tag %s", test.getFileName(), tag)
                        .isTrue());
    }
}
