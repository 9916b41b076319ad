package io.camelmedia.internal.base.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.Languages;
import io.camelmedia.internal.process.select.TrackSelection;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValuesTest {
    @ParameterizedTest
    @CsvSource({
        "4s, 4000000",
        "200ms, 200000",
        "1m30s, 90000000",
        "1.5S, 1500000",
        "4000, 4000000",
        "0, 0",
        "1:30, 90000000",
        "01:00:02.5, 3602500000"
    })
    void readsDurations(String text, long micros) {
        assertThat(Values.duration("start", text)).isEqualTo(micros);
    }

    @ParameterizedTest
    @CsvSource({
        "25, 25/1",
        "29.97, 30000/1001",
        "23.976, 24000/1001",
        "12.5, 25/2",
        "0.0125, 1/80",
        "60000/1001, 60000/1001"
    })
    void readsFrameRates(String text, String fraction) {
        assertThat(Values.frameRate("frameRate", text)).hasToString(fraction);
    }

    @ParameterizedTest
    @CsvSource({"eng, en", "fre, fr", "fra, fr", "GER, de", "heb, he", "pt_br, pt-BR", "yue, yue", "und,", "'x\"y',"})
    void turnsLanguageCodesIntoTags(String code, String tag) {
        assertThat(Languages.tag(code)).isEqualTo(tag);
    }

    @Property(seed = "1")
    void aNumberIsReadExactlyOrRefused(@ForAll long number) {
        if (number == (int) number) {
            assertThat(Numbers.whole("o", Long.toString(number))).isEqualTo(number);
            // Checkpoints hold a CRF as text, and must go on matching.
            assertThat(Numbers.decimal("o", number + ".0")).hasToString(Long.toString(number));
        } else {
            assertThat(catchThrowable(() -> Numbers.whole("o", Long.toString(number))))
                    .hasMessageContaining("out of range");
        }
    }

    @Property(seed = "1")
    void aPrintedTimeReadsBack(@ForAll @LongRange(max = 100_000_000) long millis) {
        assertThat(Values.duration("end", Time.text(millis * 1000))).isEqualTo(millis * 1000);
    }

    @Property(seed = "1", tries = 3000)
    void anyTextIsReadOrRefusedWithAdvice(
            @ForAll
                    @net.jqwik.api.constraints.Chars({
                        '0', '1', '9', '.', ':', '/', 'x', 'p', '@', ',', 'k', 'm', 's', 'a', 'v', '?', '-', ' '
                    })
                    @net.jqwik.api.constraints.StringLength(max = 9)
                    String text) {
        List<Runnable> parsers = List.of(
                () -> Values.duration("o", text),
                () -> Values.bitRate("o", text),
                () -> Values.size("o", text),
                () -> Values.frameRate("o", text),
                () -> Values.bytes("o", text),
                () -> Numbers.whole("o", text),
                () -> Numbers.decimal("o", text),
                () -> Numbers.sampleRate("o", text),
                () -> Numbers.channels("o", text),
                () -> Ladder.parse(text),
                () -> TrackSelection.parse(text),
                () -> TranscodeSpec.Gop.parse(text));
        for (Runnable parser : parsers) {
            Throwable refusal = catchThrowable(parser::run);
            assertThat(refusal == null || refusal.getMessage().contains(" is not valid: "))
                    .as("%s", refusal)
                    .isTrue();
        }
    }
}
