package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.api.PackageResult;
import io.camelmedia.api.Rendition;
import io.camelmedia.api.TrackType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A packaged stream in a folder, read as plain text so that the library that wrote it does not judge it. */
public record Published(Path sink, PackageResult result) {
    public Path master() {
        return sink.resolve(result.hls());
    }

    public Path mpd() {
        return sink.resolve(result.dash());
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<Rendition> renditions(TrackType type) {
        return result.renditions().stream()
                .filter(rendition -> rendition.type() == type)
                .toList();
    }

    public List<String> sizes() {
        return renditions(TrackType.VIDEO).stream()
                .map(video -> video.width() + "x" + video.height())
                .toList();
    }

    /** Returns the playlist that the master links to for a rendition. */
    public Path playlist(String id) {
        Matcher link = Pattern.compile("\\w+/" + id + "/playlist.m3u8").matcher(read(master()));
        assertThat(link.find()).as("the master links to " + id).isTrue();
        return master().resolveSibling(link.group());
    }

    public List<Double> durations(String id) {
        return Ffmpeg.numbers(read(playlist(id)), "#EXTINF:([\\d.]+)");
    }

    public List<Path> segments(String id) {
        Path playlist = playlist(id);
        return read(playlist)
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(playlist::resolveSibling)
                .toList();
    }

    public void assertDecodesCleanly() {
        Stream.of(result.hls(), result.dash())
                .filter(Objects::nonNull)
                .map(sink::resolve)
                .forEach(Ffmpeg::assertDecodesCleanly);
    }

    /** Checks that each track has the segments, the frames and the times of another job's, and nearly its pixels. */
    public void assertSameAs(Published other) {
        assertThat(result.renditions())
                .extracting(Rendition::id)
                .isEqualTo(other.result.renditions().stream().map(Rendition::id).toList());
        assertDecodesCleanly();
        for (Rendition rendition : result.renditions()) {
            String id = rendition.id();
            assertThat(durations(id)).as(id).isEqualTo(other.durations(id));
            if (rendition.type() == TrackType.AUDIO) {
                assertThat(Ffmpeg.frameTimes(playlist(id), "a:0"))
                        .isEqualTo(Ffmpeg.frameTimes(other.playlist(id), "a:0"));
            } else if (rendition.type() == TrackType.VIDEO) {
                Command compared = Ffmpeg.run(
                                "ffmpeg",
                                "-v info -copyts -i",
                                playlist(id),
                                "-i",
                                other.playlist(id),
                                "-filter_complex [0]showinfo@a=checksum=0[a];[1]showinfo@b=checksum=0[b];[a][b]ssim=f=- -f null -")
                        .succeeded();
                assertThat(Ffmpeg.numbers(compared.errors(), "showinfo@a.* pts: *(\\d+)"))
                        .as(id)
                        .isNotEmpty()
                        .isEqualTo(Ffmpeg.numbers(compared.errors(), "showinfo@b.* pts: *(\\d+)"));
                // The pattern moves, so a frame that is one frame out is far below this.
                assertThat(Ffmpeg.numbers(compared.text(), "All:([\\d.]+)"))
                        .as(id)
                        .isNotEmpty()
                        .allMatch(ssim -> ssim > 0.975);
            }
        }
    }
}
