package io.camelmedia.internal.output.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class SegmentBacklogTest {
    private static final int PART_BYTES = 256 << 10;

    @Test
    void morePartsThanTheHeapHoldsCanWait() throws InterruptedException {
        long count = Math.min(Runtime.getRuntime().maxMemory(), 256 << 20) / PART_BYTES + 1;
        try (SegmentBacklog backlog = new SegmentBacklog(512 << 20, lost -> fail("a part was lost"))) {
            for (int i = 0; i < count; i++) {
                backlog.addPart(0, ByteBuffer.allocate(PART_BYTES).putInt(0, i), 1, true);
            }

            for (int i = 0; i < count; i++) {
                try (SegmentBacklog.Part part = (SegmentBacklog.Part) backlog.poll()) {
                    assertThat(part.payload().bytes().getInt()).isEqualTo(i);
                }
            }
        }
    }
}
