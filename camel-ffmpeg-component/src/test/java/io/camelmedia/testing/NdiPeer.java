package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The NDI runtime, and a C program on it as the other side. */
public final class NdiPeer {
    private NdiPeer() {}

    /** Returns the runtime's folder. It announces itself by multicast, so a test that is not isolated is skipped. */
    public static Path runtime() {
        Path library = Peers.installed("peers/node_modules/@grandi/linux-x64/libndi.so.6");
        assumeTrue(
                Published.read(Path.of("/proc/self/net/route")).lines().count() <= 1,
                "NDI needs a network namespace of its own, which unshare cannot make here");
        return library.getParent();
    }

    /** Starts it with arguments that are split at spaces, and a source's name that is not. */
    public static Background start(Rig rig, String name, String arguments) {
        runtime();
        List<String> command = new ArrayList<>(
                List.of(Peers.installed("peers/node_modules/ndi-peer").toString()));
        command.addAll(List.of(arguments.split(" +")));
        command.add("name=" + name);
        return rig.own(new Background(new ProcessBuilder(command)));
    }

    /** Returns the words of each whole line that a receiving peer has printed about video or audio. */
    public static List<String[]> heard(Background peer, String kind) {
        String output = peer.output();
        return output.substring(0, output.lastIndexOf('\n') + 1)
                .lines()
                .filter(line -> line.startsWith(kind))
                .map(line -> line.split(" "))
                .toList();
    }

    /** Checks red, green and blue of the eight bars. The other matrix would be off by more than twenty. */
    public static void assertBars(int... colours) {
        assertThat(colours).hasSize(24);
        IntStream.range(0, 24)
                .forEach(i -> assertThat(colours[i])
                        .as("%s", Arrays.toString(colours))
                        .isCloseTo(191 * (i / 3 >> (2 - i % 3) & 1), within(15)));
    }

    /** Checks that a file's first frame is the peer's: bars, under a grey quarter. */
    public static void assertBars(Object file) {
        byte[] pixels = Ffmpeg.run(
                        "ffmpeg",
                        "-v error -i",
                        file,
                        "-map 0:v:0 -frames:v 1 -vf format=yuv444p,scale=flags=accurate_rnd,format=rgb24,scale=24:24:flags=neighbor -f rawvideo -")
                .succeeded()
                .output();
        for (int row : new int[] {7, 22}) {
            assertBars(IntStream.range(0, 24)
                    .map(i -> pixels[(24 * row + 3 * (i / 3) + 1) * 3 + i % 3] & 0xFF)
                    .toArray());
        }
        assertThat(pixels[(24 * 4 + 1) * 3] & 0xFF).isCloseTo(191, within(15));
    }
}
