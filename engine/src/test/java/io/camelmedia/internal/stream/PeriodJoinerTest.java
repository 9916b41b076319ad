package io.camelmedia.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Size;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Colour;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.format.VideoFormat;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.testing.NoNativeLeaks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoNativeLeaks.class)
class PeriodJoinerTest {
    private final Resources resources = new Resources();

    @AfterEach
    void close() {
        resources.close();
    }

    @Test
    void aNewHeaderTravelsWithTheNextKeyframeAndOnlyOnce() {
        PeriodReader periods = periods(audio(8_000, 1), audio(8_000, 2), audio(8_000, 2));

        assertThat(drain(PeriodJoiner.forOutput(periods, "a")))
                .containsExactly("0", "4000", "8000", "12000 [2]", "16000", "20000");
    }

    @Test
    void anOutputEndsWhereTheSampleRateChanges() {
        assertThat(drain(PeriodJoiner.forOutput(periods(audio(8_000, 1), audio(16_000, 1)), "a")))
                .containsExactly("0", "4000");
    }

    @Test
    void anInputGoesOnAtAnotherSampleRateInItsFirstTimeBase() {
        assertThat(drain(PeriodJoiner.ofInput(periods(audio(8_000, 1), audio(16_000, 1)), "a")))
                .containsExactly("0", "4000", "8000", "12000");
    }

    @Test
    void anInputWhoseCodecChangesIsRefusedRatherThanCutShort() {
        Rational rate = new Rational(25, 1);
        VideoFormat format = new VideoFormat(new Size(16, 16), Rational.ONE, "yuv420p", Colour.HD);
        OutputTrack video =
                Period.track(0, resources.own(Uncompressed.video(format, rate, false)), rate, StreamInfo.Labels.NONE);

        assertThatThrownBy(() -> drain(PeriodJoiner.ofInput(periods(audio(8_000, 1), video), "a.mpd")))
                .isInstanceOf(InvalidMediaException.class)
                .hasMessageContaining("a.mpd changes its tracks or codecs midway");
    }

    private OutputTrack audio(int sampleRate, int header) {
        CodecParameters parameters = resources.own(Uncompressed.audio(sampleRate, 1));
        parameters.setHeader(new byte[] {(byte) header});
        return Period.track(0, parameters, null, StreamInfo.Labels.NONE);
    }

    /** Gives a period of one second for each track. It has two packets, of which the second is a keyframe. */
    private static PeriodReader periods(OutputTrack... tracks) {
        return new PeriodReader() {
            private int period = -1;
            private int sent;

            @Override
            public @Nullable Period nextPeriod() {
                sent = 0;
                return ++period == tracks.length
                        ? null
                        : new Period(
                                "test", List.of(tracks[period]), false, period * Time.SECOND, Time.NONE, LeadIn.NONE);
            }

            @Override
            public @Nullable Packet read() {
                if (sent == 2) {
                    return null;
                }
                Packet packet = Uncompressed.allocate(4);
                packet.setTimes(sent * Time.SECOND / 2, sent * Time.SECOND / 2);
                packet.rescale(tracks[period].timeBase());
                if (++sent == 2) {
                    packet.markKeyframe();
                }
                return packet;
            }

            @Override
            public void close() {}
        };
    }

    /** Returns each packet's ticks, and any header that it brings. */
    private List<String> drain(PeriodJoiner joiner) {
        List<String> packets = new ArrayList<>();
        assertThat(resources.own(joiner).nextPeriod()).isNotNull();
        for (Packet next = joiner.read(); next != null; next = joiner.read()) {
            try (Packet packet = next) {
                byte[] header = packet.takeParameters();
                packets.add(packet.pts() + (header == null ? "" : " " + Arrays.toString(header)));
            }
        }
        assertThat(joiner.nextPeriod()).isNull();
        return packets;
    }
}
