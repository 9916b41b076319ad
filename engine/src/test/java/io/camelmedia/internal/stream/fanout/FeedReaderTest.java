package io.camelmedia.internal.stream.fanout;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.stream.EndReason;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.PeriodReader;
import io.camelmedia.testing.NoNativeLeaks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoNativeLeaks.class)
class FeedReaderTest {
    private static final long PACKET = 100 * Time.MILLISECOND;

    private final Feed feed = new Feed(Duration.ZERO);

    @AfterEach
    void close() {
        feed.close();
    }

    @Test
    void eachPeriodCountsFromItsOwnZeroAndStartsWhereTheLastEnded() {
        try (FeedReader reader = reader(Period::tracks, Time.NEVER)) {
            publish(5_000, 0, 0, 0);
            publish(200, 0, 0);
            feed.end(EndReason.SUSPENDED, null);

            assertThat(drain(reader)).containsExactly("from 0: 0@0 0@100 0@200", "from 300: 0@0 0@100");
            assertThat(reader.ending()).isEqualTo(EndReason.SUSPENDED);
        }
    }

    @Test
    void aChosenTrackTakesItsPlaceAndAPeriodWithoutItsPacketsIsLeftOut() {
        try (FeedReader reader = reader(period -> period.tracks().subList(1, 2), Time.NEVER)) {
            publish(0, 0, 0);
            publish(0, 0, 1, 0, 1);
            feed.end(EndReason.COMPLETE, null);

            assertThat(drain(reader)).containsExactly("from 0: 0@0 0@100");
        }
    }

    @Test
    void aStreamIsCompleteAtItsLengthThoughItsFeedGoesOn() {
        try (FeedReader reader = reader(Period::tracks, 4 * PACKET)) {
            publish(0, 0, 0, 0);
            publish(0, 0, 0, 0);

            assertThat(drain(reader)).containsExactly("from 0: 0@0 0@100 0@200", "from 300: 0@0");
            assertThat(reader.ending()).isEqualTo(EndReason.COMPLETE);
        }
    }

    @Test
    void noEmptyPeriodBeginsAtTheLength() {
        try (FeedReader reader = reader(Period::tracks, 2 * PACKET)) {
            publish(0, 0, 0);
            publish(0, 0, 0);

            assertThat(drain(reader)).containsExactly("from 0: 0@0 0@100");
        }
    }

    private FeedReader reader(Function<Period, List<OutputTrack>> choice, long length) {
        return new FeedReader(
                feed.subscribe(60 * Time.SECOND, new Statistics()), choice, length, Job.unwatched("camera"));
    }

    /** Publishes a period of two tracks, with the next packet of each track that is named. */
    private void publish(long firstMillis, int... tracks) {
        feed.begin(new Period("test", List.of(track(0), track(1)), false, 0));
        int[] sent = new int[2];
        for (int track : tracks) {
            Packet packet = Uncompressed.allocate(4);
            long time = firstMillis * Time.MILLISECOND + sent[track]++ * PACKET;
            packet.setTimes(time, time);
            packet.setDuration(PACKET);
            packet.setStream(track);
            packet.markKeyframe();
            feed.publish(packet);
        }
    }

    private static OutputTrack track(int index) {
        return Period.track(index, Uncompressed.audio(48_000, 1), Rational.MICROS, null, StreamInfo.Labels.NONE, true);
    }

    private static List<String> drain(PeriodReader reader) {
        List<String> periods = new ArrayList<>();
        for (Period period = reader.nextPeriod(); period != null; period = reader.nextPeriod()) {
            StringBuilder text = new StringBuilder("from " + period.start() / Time.MILLISECOND + ":");
            for (Packet next = reader.read(); next != null; next = reader.read()) {
                try (Packet packet = next) {
                    text.append(" " + packet.stream() + "@" + packet.time() / Time.MILLISECOND);
                }
            }
            periods.add(text.toString());
        }
        return periods;
    }
}
