package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.ffmpeg.internal.endpoint.WrittenUrls;
import io.camelmedia.internal.base.text.UriParameters;
import java.net.URISyntaxException;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.camel.util.URISupport;

class WrittenUrlsTest {
    private static Arbitrary<String> madeOf(String... pieces) {
        return Arbitraries.of(pieces).list().ofMaxSize(12).map(chosen -> String.join("", chosen));
    }

    @Provide
    Arbitrary<String> queries() {
        return madeOf("a", "=", "&z", "%2B", "%25", "%252F", "%3d", "+", "~", "/", "?", "*", ":");
    }

    @Provide
    Arbitrary<String> anything() {
        return madeOf("a", "=", "&", "RAW(", ")", "RAW{", "}", "%");
    }

    @Property(tries = 300, seed = "1")
    void aUrlComesOutAsItWasWritten(@ForAll("queries") String query) throws URISyntaxException {
        String url = "https://host/path?" + query;
        String wrapped = "ffmpeg:package?sink=RAW(" + url + ")&flat=true";

        assertThat(WrittenUrls.in("ffmpeg:package?sink=" + url + "&flat=true").urls())
                .isEqualTo(Map.of("sink", url));
        assertThat(WrittenUrls.in(wrapped).urls()).isEqualTo(Map.of("sink", url));
        assertThat(WrittenUrls.in(URISupport.normalizeUri(wrapped)).urls()).isEqualTo(Map.of("sink", url));
    }

    @Property(tries = 300, seed = "1")
    void splittingAQueryLosesNothing(@ForAll("anything") String query) {
        assertThat(UriParameters.join(UriParameters.split(query))).isEqualTo(query);
        assertThat(UriParameters.split(query))
                .allMatch(parameter -> parameter.text().contains(parameter.value()));
    }
}
