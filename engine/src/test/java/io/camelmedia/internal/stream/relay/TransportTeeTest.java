package io.camelmedia.internal.stream.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TransportTeeTest {
    private static final int PACKET = RandomAccessPoints.PACKET;

    /** Returns a packet for each letter: s starts a frame, m is in its middle, and e ends it with padding. */
    private static byte[] packets(String kinds) {
        ByteBuffer stream = ByteBuffer.allocate(kinds.length() * PACKET);
        for (int i = 0; i < kinds.length(); i++) {
            char kind = kinds.charAt(i);
            stream.putInt(i * PACKET, 0x47010010 | (kind == 's' ? 0x400000 : 0) | (kind == 'e' ? 0x20 : 0));
        }
        return stream.array();
    }

    /** Each packet is a message, and the connection breaks after the last. */
    private static TransportTee breakingAfter(String kinds) {
        ByteArrayInputStream sent = new ByteArrayInputStream(packets(kinds));
        TransportTee.Messages messages = (into, offset, length) -> {
            if (sent.available() == 0) {
                throw new IOException("broken");
            }
            return sent.read(into, offset, PACKET);
        };
        return new TransportTee(messages, () -> {}, new TransportFeed());
    }

    @Test
    void onlyTheMiddleOfAFrameWaitsForMore() throws IOException {
        try (TransportTee tap = breakingAfter("smmmemms")) {
            byte[] into = new byte[32 * 1024];

            assertThat(new int[] {tap.read(into), tap.read(into), tap.read(into)})
                    .containsExactly(PACKET, 4 * PACKET, 3 * PACKET);
        }
    }

    @Test
    void whatCameBeforeABreakIsReadBeforeItIsReported() throws IOException {
        try (TransportTee tap = breakingAfter("mm")) {
            assertThat(tap.readNBytes(2 * PACKET)).isEqualTo(packets("mm"));
            assertThatIOException().isThrownBy(tap::read).withMessage("broken");
        }
    }

    @Property(seed = "1", tries = 50)
    void messagesOfAnySizeAreReadWholeAndFindRoom(@ForAll Random random) throws IOException {
        byte[] stream = packets(("s" + "m".repeat(random.nextInt(2_000)) + "e").repeat(2) + "mm");
        ByteArrayInputStream sent = new ByteArrayInputStream(stream);
        int unit = random.nextBoolean() ? PACKET : 1 + random.nextInt(PACKET);
        TransportTee.Messages messages = (into, offset, length) -> {
            assertThat(length).isGreaterThanOrEqualTo(64 * 1024);
            return sent.read(into, offset, unit * random.nextInt(340));
        };

        try (TransportTee tap = new TransportTee(messages, () -> {}, new TransportFeed())) {
            assertThat(tap.readAllBytes()).isEqualTo(stream);
        }
    }
}
