package io.camelmedia.internal.output.dash;

import static io.camelmedia.internal.output.presentation.Presentations.CENC;
import static io.camelmedia.internal.output.presentation.Presentations.CLEAR;
import static io.camelmedia.internal.output.presentation.Presentations.START;
import static io.camelmedia.internal.output.presentation.Presentations.audio;
import static io.camelmedia.internal.output.presentation.Presentations.onDemand;
import static io.camelmedia.internal.output.presentation.Presentations.subtitles;
import static io.camelmedia.internal.output.presentation.Presentations.video;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo.Labels;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.Presentation;
import io.camelmedia.internal.output.presentation.Presentations.Live;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.lindstrom.mpd.MPDParser;
import io.lindstrom.mpd.data.AdaptationSet;
import io.lindstrom.mpd.data.MPD;
import io.lindstrom.mpd.data.Period;
import io.lindstrom.mpd.data.PresentationType;
import io.lindstrom.mpd.data.Representation;
import io.lindstrom.mpd.data.Segment;
import io.lindstrom.mpd.data.SegmentTemplate;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** MPDs are read back with mpd-parser. */
class DashWriterTest {
    private static final MPDParser PARSER = new MPDParser();

    private static MPD mpd(Presentation presentation) throws IOException {
        return PARSER.parse(DashWriter.mpd(presentation));
    }

    private static Representation first(Period period) {
        return period.getAdaptationSets().get(0).getRepresentations().get(0);
    }

    @Test
    void onDemandHasASetForEachSourceAndAnExactTimeline() throws IOException {
        MPD mpd = mpd(onDemand(
                CLEAR,
                video(720, 1, 1000, 3000, 1000),
                video(360, 1, 1, 1, 1),
                audio(1, new Labels("fre", null, false, false), 1, 1),
                subtitles(Labels.NONE)));
        Period period = mpd.getPeriods().get(0);

        assertThat(mpd)
                .returns(PresentationType.STATIC, MPD::getType)
                .returns(ofSeconds(6), MPD::getMediaPresentationDuration);
        assertThat(period.getAdaptationSets())
                .extracting(
                        AdaptationSet::getContentType,
                        AdaptationSet::getLang,
                        set -> set.getRepresentations().size())
                .containsExactly(tuple("video", null, 2), tuple("audio", "fr", 1), tuple("text", null, 1));
        assertThat(first(period).getBandwidth()).isEqualTo(12_000);
        assertThat(first(period).getSegmentTemplate())
                .returns("e/video-720/init.mp4", SegmentTemplate::getInitialization)
                .returns("e/video-720/$Number%05d$.m4s", SegmentTemplate::getMedia)
                .returns(100L, SegmentTemplate::getPresentationTimeOffset);
        assertThat(first(period).getSegmentTemplate().getSegmentTimeline())
                .extracting(Segment::getT, Segment::getD, Segment::getR)
                .containsExactly(tuple(100L, 2000L, 2L));
    }

    @Test
    void elementsComeInTheOrderOfTheSchema() {
        assertThat(DashWriter.mpd(onDemand(CENC, audio(1, Labels.NONE, 1))))
                .containsSubsequence(
                        "<ContentProtection",
                        "default_KID=\"00112233-4455-6677-8899-aabbccddeeff\"",
                        "<Label",
                        "<Role",
                        "<Representation",
                        "<AudioChannelConfiguration",
                        "<SegmentTemplate")
                .doesNotContain("ffff");
    }

    @Test
    void aTitleCannotEndASectionOfCharacterData() {
        assertThat(DashWriter.mpd(onDemand(CLEAR, audio(1, new Labels(null, "<a>]]>", false, false), 1))))
                .contains("<Label>&lt;a>]]&gt;</Label>");
    }

    @Property(seed = "1", tries = 100)
    void titlesAndUrlsStayText(
            @ForAll
                    @Chars({'<', '>', '&', ']', ';', '\'', 'é', 'a', 1, 0xFFFF, 0xD800})
                    @StringLength(min = 1, max = 12)
                    String text)
            throws Exception {
        String mpd = DashWriter.mpd(Presentation.onDemand(
                new Layout("", "e", text),
                SegmentFormat.CMAF,
                CLEAR,
                0,
                List.of(audio(1, new Labels(null, text, false, false), 1))));
        Document document =
                DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(mpd)));

        String legal = text.replace((char) 0xFFFF, (char) 0xFFFD).replace((char) 0xD800, (char) 0xFFFD);
        assertThat(document.getElementsByTagName("Label").item(0).getTextContent())
                .isEqualTo(legal.replace((char) 1, ' '));
        assertThat(document.getElementsByTagName("BaseURL").item(0).getTextContent())
                .isEqualTo(legal.replace((char) 1, (char) 0xFFFD));
    }

    @Test
    void aLiveStreamIsDynamicWithAPeriodAfterEachBreak() throws IOException {
        MPD mpd = mpd(new Live(CLEAR, 6 * Time.SECOND)
                .period(0, 1)
                .add(1, 1, 9000)
                .period(10, 1)
                .add(1)
                .presentation());

        assertThat(mpd)
                .returns(PresentationType.DYNAMIC, MPD::getType)
                .returns(START, read -> read.getAvailabilityStartTime().toInstant())
                .returns(START.plusSeconds(18), read -> read.getPublishTime().toInstant())
                .returns(ofSeconds(2), MPD::getMinimumUpdatePeriod)
                .returns(ofSeconds(8), MPD::getTimeShiftBufferDepth)
                .returns(null, MPD::getMediaPresentationDuration);
        assertThat(mpd.getUtcTimings().get(0).getValue())
                .isEqualTo(START.plusSeconds(18).toString());
        assertThat(mpd.getPeriods())
                .extracting(
                        Period::getId,
                        Period::getStart,
                        Period::getDuration,
                        period -> first(period).getSegmentTemplate().getStartNumber(),
                        period -> first(period).getBandwidth())
                .containsExactly(
                        tuple("0", ofSeconds(0), ofSeconds(6), 2L, 64_000L),
                        tuple("1", ofSeconds(16), null, 4L, 64_000L));
    }

    @Test
    void anEndedStreamIsStaticWithTheSameTimeline() throws IOException {
        Live live = new Live(CLEAR, Time.NEVER).period(0, 1).add(1, 1);
        MPD running = mpd(live.presentation());
        live.window.end();
        MPD ended = mpd(live.presentation());

        assertThat(running.getTimeShiftBufferDepth()).isNull();
        assertThat(ended)
                .returns(PresentationType.STATIC, MPD::getType)
                .returns(ofSeconds(4), MPD::getMediaPresentationDuration)
                .returns(null, MPD::getMinimumUpdatePeriod);
        assertThat(ended.getPeriods().get(0))
                .returns(ofSeconds(4), Period::getDuration)
                .returns(running.getPeriods().get(0).getAdaptationSets(), Period::getAdaptationSets);
    }
}
