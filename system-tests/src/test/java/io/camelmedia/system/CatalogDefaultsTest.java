package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.camel.CatalogCamelContext;
import org.apache.camel.Component;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The defaults in Camel's catalog, which editors show and leave out of the URIs that they write, are the real ones. */
class CatalogDefaultsTest {
    /** Camel's generator states false for a Boolean that has no default. These mean a third thing when they are not set. */
    static final Set<String> WITHOUT_DEFAULT = Set.of("live");

    /** What a Boolean that is not set amounts to. For SRT, that is the default of libsrt's own socket option. */
    private static final Map<String, String> WHEN_UNSET =
            Map.of("iFramePlaylists", "true", "enforcedencryption", "true", "groupconnect", "false");

    @RegisterExtension
    final Rig rig = new Rig();

    private JsonNode catalog(String scheme) throws IOException {
        return Server.JSON.readTree(((CatalogCamelContext) rig.context()).getComponentParameterJsonSchema(scheme));
    }

    @ParameterizedTest
    @CsvSource({"ffmpeg, ffmpeg:transcode", "srt, srt:127.0.0.1:9000", "ndi, ndi:camera"})
    void everyStatedDefaultIsWhatANewComponentAndEndpointHave(String scheme, String uri) throws IOException {
        Component component = rig.context().getComponent(scheme);

        compare(catalog(scheme).path("componentProperties"), component.getComponentPropertyConfigurer(), component);
        compare(
                catalog(scheme).path("properties"),
                component.getEndpointPropertyConfigurer(),
                rig.context().getEndpoint(uri));
    }

    private static void compare(JsonNode options, PropertyConfigurer configurer, Object target) {
        Map<String, String> stated = new TreeMap<>();
        Map<String, String> real = new TreeMap<>();
        options.forEachEntry((name, option) -> {
            if (KnownOptions.isCamels(name)) {
                return;
            }
            Object value = ((PropertyConfigurerGetter) configurer).getOptionValue(target, name, false);
            boolean empty =
                    value == null || value instanceof OptionGroup || Map.of().equals(value);
            stated.put(
                    name,
                    WITHOUT_DEFAULT.contains(name)
                            ? ""
                            : option.path("defaultValue").asText());
            real.put(name, empty ? WHEN_UNSET.getOrDefault(name, "") : value.toString());
        });
        assertThat(stated).hasSizeGreaterThan(10).containsExactlyInAnyOrderEntriesOf(real);
    }

    @Test
    void iFramePlaylistsAreWrittenAsTheCatalogSays() throws IOException {
        rig.publish(Ffmpeg.clip(rig.file("clip.mp4"), 0.4));

        assertThat(catalog("ffmpeg")
                        .at("/properties/iFramePlaylists/defaultValue")
                        .asBoolean())
                .isTrue();
        assertThat(rig.out().resolve("clip/master.m3u8")).content().contains("#EXT-X-I-FRAME-STREAM-INF");
    }
}
