package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A live media playlist, read as plain text. */
public record Playlist(String text) {
    /** Reads the playlist that a master in a folder links to for a rendition. */
    public static Playlist of(Path master, String id) {
        return new Playlist(Published.read(path(master, id)));
    }

    public static Path path(Path master, String id) {
        return master.resolveSibling(link(Published.read(master), id));
    }

    public static String link(String master, String id) {
        Matcher link = Pattern.compile("\\w+/" + id + "/playlist.m3u8").matcher(master);
        assertThat(link.find()).as("the master links to " + id).isTrue();
        return link.group();
    }

    public List<String> segments() {
        return text.lines().filter(line -> !line.startsWith("#")).toList();
    }

    public List<Double> durations() {
        return Ffmpeg.numbers(text, "#EXTINF:([\\d.]+)");
    }

    public double seconds() {
        return durations().stream().mapToDouble(Double::doubleValue).sum();
    }

    public int number(String tag) {
        return Ffmpeg.numbers(text, "#EXT-X-" + tag + ":(\\d+)").get(0).intValue();
    }

    /** Returns the media sequence number that the next segment will have. */
    public int next() {
        return number("MEDIA-SEQUENCE") + segments().size();
    }

    public long discontinuities() {
        return text.lines().filter("#EXT-X-DISCONTINUITY"::equals).count();
    }

    public List<Instant> dates() {
        return text.lines()
                .filter(line -> line.startsWith("#EXT-X-PROGRAM-DATE-TIME:"))
                .map(line -> Instant.parse(line.split(":", 2)[1]))
                .toList();
    }

    public boolean ended() {
        return text.contains("#EXT-X-ENDLIST");
    }

    public void assertValid() {
        assertThat(durations())
                .isNotEmpty()
                .allSatisfy(duration -> assertThat(Math.round(duration)).isLessThanOrEqualTo(number("TARGETDURATION")));
        assertThat(segments()).doesNotHaveDuplicates();
        assertThat(dates()).hasSameSizeAs(segments()).isSorted();
    }

    /** Joins the segments of each run between discontinuities, with its header, into a file that any player reads. */
    public List<Path> runs(Path folder, Path into) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String run : text.split("#EXT-X-DISCONTINUITY\n")) {
            Path file = Files.createTempFile(into, "run", ".mp4");
            for (String line : run.lines().toList()) {
                if (!line.startsWith("#") || line.startsWith("#EXT-X-MAP")) {
                    Files.write(
                            file,
                            Files.readAllBytes(folder.resolve(line.replaceAll("#EXT-X-MAP:URI=|\"", ""))),
                            StandardOpenOption.APPEND);
                }
            }
            files.add(file);
        }
        return files;
    }
}
