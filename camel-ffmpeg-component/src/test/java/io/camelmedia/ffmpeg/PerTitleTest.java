package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;

import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Tag("slow")
class PerTitleTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private Published publish(String name, String picture) {
        return rig.publish(
                Ffmpeg.make(rig.file(name + ".mp4"), "-f lavfi -i " + picture, "-t 1", Ffmpeg.H264, "-crf 12"),
                "ladder=Per-Title",
                "");
    }

    @Test
    void aBusyFrameKeepsEveryRungAndASlideOnlyItsLargest() {
        assertThat(publish("busy", "testsrc2=size=854x480:rate=25,noise=alls=12:allf=t")
                        .sizes())
                .containsExactly("854x480", "640x360", "428x240");

        Published slide = publish("slide", "smptebars=size=854x480:rate=25");

        assertThat(slide.sizes()).containsExactly("854x480");
        assertThat(Ffmpeg.ssim(slide.master(), rig.file("slide.mp4"))).isGreaterThan(0.99);
    }

    @Test
    void aBlankFrameIsNotTakenForOneThatWasEnlarged() {
        assertThat(publish("blank", "color=size=854x480:rate=25").sizes()).containsExactly("854x480");
    }
}
