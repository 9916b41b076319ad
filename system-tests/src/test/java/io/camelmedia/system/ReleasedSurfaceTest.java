package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release has offered stays. A failure here is mended in the product, never in the release's list. */
class ReleasedSurfaceTest {
    /**
     * Release 1's catalog stated false for these two, while its code behaved as if they were true. The behaviour is what must
     * stay, so the catalog is held to that.
     */
    private static final String MISSTATED_DEFAULT =
            "^((?:component|endpoint) (?:ffmpeg iFramePlaylists|srt enforcedencryption) -> default) false";

    private static Surface current;

    @BeforeAll
    static void describe() throws Exception {
        current = Surface.current();
    }

    @ParameterizedTest
    @MethodSource("io.camelmedia.system.Release#all")
    void theSurfaceHasOnlyGrown(Release release) throws IOException {
        Surface released = Surface.parse(Files.readAllLines(release.folder().resolve(Release.SURFACE)).stream()
                .map(line -> line.replaceFirst(MISSTATED_DEFAULT, "$1 true"))
                .toList());

        assertThat(released.lines()).hasSizeGreaterThan(1000);
        assertThat(current.breaksOf(released)).isEmpty();
    }

    /** Each row is a line that some release might have had, and that this build does not honour. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "java io.camelmedia.api.MediaStream#rewind(): void -> public|gone",
                "java io.camelmedia.ffmpeg.FfmpegConstants#static NAME: String = CamelMediaTitle -> public|gone",
                "java io.camelmedia.api.FrameProcessor requires|new",
                "endpoint ffmpeg crf -> for probe|gone",
                "component ffmpeg window -> default 61s|gone",
                "header ffmpeg CamelMediaName -> Integer|gone",
                "template media-jobs requires -> brokers; inputs|new",
                "command camel-media serve --port -> default 8081|gone",
                "http GET /api/v1/jobs/{id} 200 -> colour|gone",
                "http POST /api/v1/pipelines body requires -> name|new"
            })
    void aLossOrANewDemandIsFound(String line, String verdict) {
        assertThat(current.breaksOf(Surface.parse(List.of(line))))
                .singleElement()
                .asString()
                .startsWith(verdict + ": " + line.split(" -> ", 2)[0]);
    }
}
