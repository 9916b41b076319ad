package io.camelmedia.ndi.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.NativeHandle;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.stream.transport.RawFrame;
import io.camelmedia.ndi.api.NdiSource;
import io.camelmedia.ndi.api.NdiSourceEvent;
import io.camelmedia.ndi.internal.runtime.CapturedFrame;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DecisionsTest {
    private static final long FRAME = 40_000;
    private static final long EPOCH = 1_800_000_000_000_000L;

    @Property(seed = "1", tries = 50)
    void trueTimecodesCountWhateverTheJitterAndDriftOfTimestamps(@ForAll Random random) {
        SourceClock clock = new SourceClock();
        long origin = random.nextLong(EPOCH);
        long first = clock.time(0, origin, EPOCH, FRAME);
        for (long time = FRAME; time < 50_000 * FRAME; time += FRAME) {
            for (int track = 0; track < 2; track++) {
                long timestamp = EPOCH + time + time / 1000 + random.nextInt(400_000);
                assertEquals(first + time, clock.time(track, origin + time, timestamp, FRAME));
            }
        }
    }

    @Property(seed = "1", tries = 60)
    void falseTimecodesGiveWayToSmoothedTimestamps(@ForAll Random random, @ForAll @IntRange(max = 2) int fault) {
        SourceClock clock = new SourceClock();
        long[] last = new long[2];
        for (long time = 0; time < 500 * FRAME; time += FRAME) {
            for (int track = 0; track < 2; track++) {
                // They stand still, or each track has its own, or they start again now and then.
                long timecode = fault == 0 ? 0 : fault == 1 ? time + track * EPOCH : time % (100 * FRAME);
                long now = clock.time(track, timecode, EPOCH + time + random.nextInt(20_000), FRAME);
                assertThat(now).isCloseTo(EPOCH + time, within(FRAME));
                assertThat(time == 0 ? FRAME : now - last[track]).isCloseTo(FRAME, within(1_000L));
                last[track] = now;
            }
        }
    }

    @Property(seed = "1", tries = 200)
    void rowsAndFieldsLandInTheirPlaceAndEachLoanEndsOnce(
            @ForAll PixelFormat pixels,
            @ForAll @IntRange(min = 2, max = 33) int width,
            @ForAll @IntRange(max = 3) int padding,
            @ForAll boolean fields) {
        Natives.load();
        CapturedFrame.Format format = new CapturedFrame.Format(new Size(width, 4), pixels.name(), Rational.ONE, 0);
        int stride = width * pixels.bytesPerPixel + padding;
        int rows = 4 * pixels.planes;
        AtomicInteger loans = new AtomicInteger();
        BiFunction<CapturedFrame.Scan, IntUnaryOperator, CapturedFrame.Video> capture = (kind, place) -> {
            ByteBuffer bytes = ByteBuffer.allocateDirect(stride * rows / (fields ? 2 : 1));
            IntStream.range(0, bytes.capacity())
                    .forEach(i ->
                            bytes.put(i, (byte) (i % stride < stride - padding ? place.applyAsInt(i / stride) : -1)));
            loans.incrementAndGet();
            return new CapturedFrame.Video(
                    format,
                    kind,
                    0,
                    count -> bytes.slice(0, count),
                    stride,
                    "",
                    0,
                    new NativeHandle(loans::decrementAndGet));
        };
        try (FrameLayout layout = new FrameLayout()) {
            if (fields) {
                assertThat(layout.video(capture.apply(CapturedFrame.Scan.BOTTOM_FIELD, row -> 99), pixels))
                        .isNull();
                assertThat(layout.video(capture.apply(CapturedFrame.Scan.TOP_FIELD, row -> 2 * row), pixels))
                        .isNull();
            }
            try (RawFrame frame = layout.video(
                    fields
                            ? capture.apply(CapturedFrame.Scan.BOTTOM_FIELD, row -> 2 * row + 1)
                            : capture.apply(CapturedFrame.Scan.PROGRESSIVE, row -> row),
                    pixels)) {
                ByteBuffer data = frame.data();
                assertThat(IntStream.range(0, data.remaining()))
                        .allMatch(i -> data.get(i) == i / (data.remaining() / rows));
            }
        }
        assertThat(loans).hasValue(0);
    }

    @Test
    void aSourceIsVisibleForFiveSecondsAndOnlySoManyStaleOnesAreKept() {
        SourceRegistry inventory = new SourceRegistry();
        inventory.update(Map.of("A (1)", "a:1"), 100);

        assertThat(inventory.update(Map.of(), 5_100)).isEmpty();
        assertThat(inventory.update(Map.of(), 5_101))
                .containsExactly(
                        new NdiSourceEvent(NdiSourceEvent.Type.GONE, new NdiSource("A (1)", "a:1", false, 100, 100)));
        assertThat(inventory.update(Map.of("A (1)", "a:2"), 9_000))
                .containsExactly(new NdiSourceEvent(
                        NdiSourceEvent.Type.APPEARED, new NdiSource("A (1)", "a:2", true, 100, 9_000)));
        IntStream.range(2, 1_100).forEach(i -> inventory.update(Map.of("B (" + i + ")", "b:1"), 10_000L * i));
        assertThat(inventory.list())
                .hasSize(SourceRegistry.MOST_STALE + 1)
                .noneMatch(source -> source.name().equals("A (1)"));
    }

    @Test
    void aSourcesOwnNameIsEnoughOnlyIfNoOtherMachineHasIt() {
        Map<String, String> visible = Map.of("STUDIO (Cam 1)", "a", "VAN (Cam 1)", "b", "VAN (Cam 2)", "c");

        assertThat(Stream.of("studio (cam 1)", "Cam 2", "Cam 1", "Cam")
                        .map(name -> NdiDialer.choose(name, visible)
                                .map(Map.Entry::getValue)
                                .orElse("none")))
                .containsExactly("a", "c", "none", "none");
    }

    @Test
    void hdrMetadataReadsBackAsItWasWritten() {
        Colour hlg = new Colour(Colour.BT2020, Colour.HLG, Colour.BT2020, false);

        assertThat(PixelFormat.P216.colour(new Size(640, 360), PixelFormat.metadata(hlg), Colour.UNSPECIFIED))
                .isEqualTo(hlg);
    }
}
