package io.camelmedia.internal.source.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.base.format.NalUnits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParsersTest {
    private static ByteSource of(byte[] bytes) {
        return new ByteSource() {
            @Override
            public long size() {
                return bytes.length;
            }

            @Override
            public int read(ByteBuffer into, long position) {
                int count = (int) Math.min(into.remaining(), bytes.length - position);
                into.put(bytes, (int) position, count);
                return count == 0 ? -1 : count;
            }
        };
    }

    @Property(seed = "1")
    void anMp4IsCompleteOnlyAtItsFullLength(
            @ForAll @IntRange(max = 500) int media, @ForAll @IntRange(min = 1, max = 39) int missing)
            throws IOException {
        ByteBuffer file = ByteBuffer.allocate(16 + 8 + media + 40);
        file.putInt(16)
                .put("ftypisom".getBytes(UTF_8))
                .position(16)
                .putInt(8 + media)
                .put("mdat".getBytes(UTF_8))
                .position(24 + media)
                .putInt(40)
                .put("moov".getBytes(UTF_8));

        assertThat(TruncationCheck.shortfall(of(file.array()))).isEmpty();
        assertThat(TruncationCheck.shortfall(of(Arrays.copyOf(file.array(), file.capacity() - missing))))
                .isPresent();
    }

    @Property(seed = "1", tries = 3000)
    void anyBytesAfterAKnownStartGetAnAnswer(@ForAll @IntRange(max = 2) int kind, @ForAll byte[] rest) {
        byte[] start = HexFormat.of()
                .parseHex(List.of("1a45dfa3", "0000000866747970", "52494646").get(kind));
        byte[] file = ByteBuffer.allocate(start.length + rest.length)
                .put(start)
                .put(rest)
                .array();

        assertThat(catchThrowable(() -> TruncationCheck.shortfall(of(file)))).isNull();
        assertThat(catchThrowable(() -> new NalUnits("h264", new byte[] {(byte) kind, 0, 0, 0, (byte) rest.length})
                        .head(ByteBuffer.wrap(rest))))
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({"'', 0000000109f00000000167640000000165aa", "01640000ff, 0000000209f00000000267640000000265aa"})
    void findsTheParametersAndTheFrameTypeInBothFramings(String header, String packet) {
        NalUnits.Head head = new NalUnits("h264", HexFormat.of().parseHex(header))
                .head(ByteBuffer.wrap(HexFormat.of().parseHex(packet)));

        assertThat(head.idr()).isTrue();
        assertThat(head.parameters()).isEqualTo(ByteBuffer.wrap(new byte[] {0x67, 0x64}));
    }
}
