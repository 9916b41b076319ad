package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.peers.FaultyProxy;
import io.camelmedia.testing.Live;
import io.camelmedia.testing.Playlist;
import io.camelmedia.testing.Rig;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("cloud")
class LiveSinksTest {
    @RegisterExtension
    static final Clouds CLOUDS = new Clouds();

    @RegisterExtension
    final Rig rig = new Rig();

    /** A sink, and a way to read it back that throws if there is no such file. */
    private record Place(String uri, Function<String, Store.Stored> read) {
        String text(String path) {
            assertThat(has(path)).as("%s has %s", uri, path).isTrue();
            return UTF_8.decode(read.apply(path).bytes()).toString();
        }

        boolean has(String path) {
            return catchThrowable(() -> read.apply(path)) == null;
        }

        String playlistPath() {
            return "test/" + Playlist.link(text("test/master.m3u8"), "video-1");
        }

        Playlist playlist() {
            return new Playlist(text(playlistPath()));
        }
    }

    private Place open(String kind) throws Exception {
        if (kind.equals("file")) {
            return new Place(
                    "file:" + rig.out(),
                    path -> new Store.Stored(Store.bytes(rig.out().resolve(path)), null, "public, max-age=1", null));
        }
        Store store = rig.own(Store.open(kind, CLOUDS, rig, () -> FaultyProxy.Fault.NONE));
        return new Place(store.uri(), store.read());
    }

    @Test
    void inEverySinkTheWindowSlidesOldSegmentsGoAfterTheirGraceAndARestartGoesOn() throws Exception {
        Map<Place, Live> streams = new LinkedHashMap<>();
        for (String kind : List.of("file", "s3", "azure", "google", "http")) {
            streams.put(open(kind), null);
        }
        streams.replaceAll((place, none) -> new Live(
                rig,
                "ffmpeg:source?url=test&size=160x90&frameRate=10",
                "ffmpeg:package?window=6s&stateFolder=" + rig.file("state") + "&sink=" + place.uri));
        Map<Place, String> oldest = new HashMap<>();
        for (Place place : streams.keySet()) {
            Live.until(() -> oldest.put(
                    place,
                    place.playlistPath()
                            .replace(
                                    "playlist.m3u8", place.playlist().segments().get(0))));
        }

        for (Place place : streams.keySet()) {
            Live.until(() -> assertThat(place.playlist().segments()).noneMatch(oldest.get(place)::endsWith));
            assertThat(place.has(oldest.get(place)))
                    .as("%s keeps a segment that has just left the playlist", place.uri)
                    .isTrue();
            assertThat(place.playlist().durations()).containsExactly(2.0, 2.0, 2.0);
            assertThat(place.read.apply(place.playlistPath()).cacheControl()).isEqualTo("public, max-age=1");
        }

        Map<Place, String> paths = new HashMap<>();
        for (Map.Entry<Place, Live> stream : streams.entrySet()) {
            paths.put(stream.getKey(), stream.getKey().playlistPath());
            stream.getValue().stop();
            stream.getValue().start();
        }
        for (Place place : streams.keySet()) {
            Live.until(() -> assertThat(place.playlist().number("DISCONTINUITY-SEQUENCE")
                            + place.playlist().discontinuities())
                    .as("breaks in %s", place.uri)
                    .isOne());
            assertThat(place.playlistPath()).isEqualTo(paths.get(place));
            Live.until(() -> assertThat(place.has(oldest.get(place)))
                    .as("%s still has %s", place.uri, oldest.get(place))
                    .isFalse());
        }
        assertThat(rig.warnings()).noneMatch(line -> line.contains("could not be"));
    }
}
