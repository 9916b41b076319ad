package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The system's FFmpeg programs, which make inputs and judge outputs independently of the code under test. */
public final class Ffmpeg {
    public static final String PATTERN = "-f lavfi -i testsrc2=size=320x180:rate=25";
    public static final String TONE = "-f lavfi -i sine=frequency=440:sample_rate=48000";
    public static final String H264 = "-c:v libx264 -preset veryfast -pix_fmt yuv420p";
    /** Black and silent, but for a flash and a beep that begin together at two seconds. */
    public static final String FLASH_AND_BEEP =
            "-f lavfi -i color=black:size=160x90:rate=25,drawbox=color=white:t=fill:enable='between(t,2,2.3)' "
                    + "-f lavfi -i aevalsrc='between(t,2,2.3)*0.8*sin(2*PI*1000*t)':s=48000";

    private Ffmpeg() {}

    /** Runs a program on arguments given as text, which is split at spaces, or as paths, which are not. */
    public static Command run(String program, Object... arguments) {
        return Command.run(command(program, arguments));
    }

    /** Starts FFmpeg, and does not wait for it. */
    public static Background start(Object... arguments) {
        return new Background(command(
                "ffmpeg",
                Stream.concat(Stream.of("-v error -nostdin -y"), Stream.of(arguments))
                        .toArray()));
    }

    private static ProcessBuilder command(String program, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(Peers.program(program), "-hide_banner"));
        for (Object argument : arguments) {
            command.addAll(
                    argument instanceof Path path
                            ? List.of(path.toAbsolutePath().toString())
                            : List.of(argument.toString().split(" +")));
        }
        return new ProcessBuilder(command);
    }

    public static Path make(Path file, Object... arguments) {
        run(
                        "ffmpeg",
                        Stream.of(Stream.of("-v error -y"), Stream.of(arguments), Stream.of(file))
                                .flatMap(part -> part)
                                .toArray())
                .succeeded();
        return file;
    }

    /** Makes H.264 with a keyframe each second, and AAC. */
    public static Path clip(Path file, double seconds) {
        return make(file, PATTERN, TONE, "-t " + seconds, H264, "-g 25 -sc_threshold 0 -c:a aac");
    }

    public static JsonNode probe(Object input, String arguments) {
        try {
            return new ObjectMapper()
                    .readTree(run("ffprobe", "-v error -of json", arguments, input)
                            .succeeded()
                            .output());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Describes one stream, such as {@code v:0}. */
    public static JsonNode stream(Object input, String which) {
        return probe(input, "-show_streams -select_streams " + which)
                .path("streams")
                .path(0);
    }

    public static String size(Object input, String which) {
        JsonNode stream = stream(input, which);
        return stream.path("width") + "x" + stream.path("height");
    }

    /** Returns when each decoded frame is shown. */
    public static List<Double> frameTimes(Object input, String which) {
        return times(
                probe(input, "-show_entries frame=pts_time -select_streams " + which)
                        .path("frames"),
                frame -> true);
    }

    public static List<Double> keyframeTimes(Object input, String which) {
        return times(
                probe(input, "-show_entries packet=pts_time,flags -select_streams " + which)
                        .path("packets"),
                packet -> packet.path("flags").asText().startsWith("K"));
    }

    private static List<Double> times(JsonNode items, Predicate<JsonNode> wanted) {
        List<Double> times = new ArrayList<>();
        items.forEach(item -> {
            if (wanted.test(item)) {
                times.add(item.path("pts_time").asDouble());
            }
        });
        return times;
    }

    /** Returns how much audio decodes. */
    public static double audioSeconds(Object input, String which) {
        return run("ffmpeg", "-v error -i", input, "-map 0:" + which, "-ac 1 -ar 1000 -f u8 -")
                        .succeeded()
                        .output()
                        .length
                / 1000.0;
    }

    public static void assertDecodesCleanly(Object input) {
        assertThat(run(
                                "ffmpeg",
                                "-v error -xerror -i",
                                input,
                                "-map 0:v? -map 0:a? -vsync passthrough -enc_time_base -1 -f null -")
                        .succeeded()
                        .errors())
                .isEmpty();
    }

    /** Returns a digest of each decoded frame. */
    public static List<String> frameDigests(Object input, String which) {
        return run("ffmpeg", "-v error -i", input, "-map 0:" + which, "-vsync passthrough -f framecrc -")
                .succeeded()
                .text()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split(", *")[5])
                .toList();
    }

    /** Returns the first frame, upright, after some filters, as grey levels. */
    public static int[] grey(Object input, String filters) {
        byte[] pixels = run(
                        "ffmpeg",
                        "-v error -i",
                        input,
                        "-map 0:v:0 -vf " + filters,
                        "-frames:v 1 -pix_fmt gray -f rawvideo -")
                .succeeded()
                .output();
        return IntStream.range(0, pixels.length).map(i -> pixels[i] & 0xFF).toArray();
    }

    /** Returns how long after the flash of {@link #FLASH_AND_BEEP} the beep comes, for each pair in the input. */
    public static List<Double> audioDelays(Object input) {
        String log = run(
                        "ffmpeg",
                        "-copyts -i",
                        input,
                        "-map 0:v:0 -map 0:a:0 -vf blackdetect=d=0.1 -af silencedetect=n=0.1:d=0.1 -f null -")
                .succeeded()
                .errors();
        List<Double> flashes = numbers(log, "black_end:([\\d.]+)");
        List<Double> beeps = numbers(log, "silence_end: ([\\d.]+)");
        // The last of each is the end of the input.
        assertThat(flashes).hasSameSizeAs(beeps).hasSizeGreaterThan(1);
        return IntStream.range(0, flashes.size() - 1)
                .mapToObj(i -> beeps.get(i) - flashes.get(i))
                .toList();
    }

    public static List<Double> numbers(String text, String pattern) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> Double.valueOf(match.group(1)))
                .toList();
    }

    /** Returns the SSIM of an output's first video against its source's. */
    public static double ssim(Object output, Object source) {
        return numbers(
                        run(
                                        "ffmpeg",
                                        "-i",
                                        output,
                                        "-i",
                                        source,
                                        "-filter_complex [0:v:0]settb=1,setpts=N[a];[1:v:0]settb=1,setpts=N[b];[a][b]ssim -an -f null -")
                                .succeeded()
                                .errors(),
                        "All:([\\d.]+)")
                .get(0);
    }

    /** Returns an input at 25 frames a second, in which each frame shows its number in binary. */
    public static String numbered(String size) {
        return "-f lavfi -i color=size=12x2:rate=25,format=gray,geq=lum='255*mod(floor(N/pow(2,X)),2)',scale=" + size
                + ":flags=neighbor,setsar=1";
    }

    /** Returns the numbers that the frames of {@link #numbered} show. */
    public static List<Integer> frameNumbers(Object input) {
        byte[] bits = run(
                        "ffmpeg",
                        "-v error -i",
                        input,
                        "-map 0:v:0 -vsync passthrough -vf scale=12:1:flags=area -pix_fmt gray -f rawvideo -")
                .succeeded()
                .output();
        return IntStream.range(0, bits.length / 12)
                .mapToObj(frame -> IntStream.range(0, 12)
                        .map(bit -> bits[12 * frame + bit] < 0 ? 1 << bit : 0)
                        .sum())
                .toList();
    }
}
