package io.camelmedia.internal.protocol.rtmp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.Refusal;
import io.camelmedia.internal.protocol.http.RequestHead;
import io.camelmedia.internal.protocol.rtp.RtpTrack;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a listener makes of the bytes and the names that peers send. */
class ListenerParsersTest {
    private static ListenerUrl url(String text) {
        return new ListenerUrl(URI.create(text));
    }

    @ParameterizedTest
    @CsvSource({
        "/live/key, live, key, true",
        "/live/key, live/, key, true",
        "/live/key, live/key, '', true",
        "/live/key, live, key?own=1, true",
        "/live/key, live, key/more, false",
        "/live/key, live, Key, false",
        "/live/key, live, wrong/../key, false",
        "/live/key, live, wrong?/live/key, false",
        "/live/key, live%2Fkey, '', false",
        "/live/key.flv, live, key, true",
        "/live/key.mp4, live, mp4:key.mp4, true",
        "/live/k%20y#1, live, k y#1, true",
        "/live, live, any, false",
        "/, any, thing, true",
        "/live/key?t=a/b, live/key?t=a, b, true",
        "/live/key?t=1&u=2, live?u=2, key?t=1, true",
        "/live/key?t=1&u=2, live, key?t=1, false",
        "/live/key?t=1, live?t=2, key?t=1, false",
        "/live/key?t=a%2Bb, live, key?t=a+b, true"
    })
    void anApplicationAndAKeyMustTogetherSpellTheUrl(String target, String application, String key, boolean right) {
        assertThat(RtmpHandshake.fault(url("rtmp://localhost" + target), application, key) == null)
                .isEqualTo(right);
    }

    @Property(seed = "1", tries = 300)
    void noOtherKeyIsTaken(@ForAll String before, @ForAll String after) {
        assertThat(RtmpHandshake.fault(url("rtmp://localhost/live/key"), "live", before + "x" + after))
                .isNotNull();
    }

    @Test
    void aResponseToALoginCannotBeUsedTwice() throws NoSuchAlgorithmException {
        RtmpLogin login = new RtmpLogin(url("rtmp://me:word@localhost/live/key"));
        Map<String, List<String>> asked = ListenerUrl.parameters(login.objection("live?authmod=adobe&user=me"));
        String opaque = asked.get("opaque").get(0);
        String answer = "live?authmod=adobe&user=me&challenge=c&opaque=" + opaque + "&response="
                + md5(md5("me" + asked.get("salt").get(0) + "word") + opaque + "c");

        assertThat(login.objection(answer)).isNull();
        assertThat(login.objection(answer)).isEqualTo(RtmpLogin.FAILED);
    }

    private static String md5(String text) throws NoSuchAlgorithmException {
        return Base64.getEncoder()
                .encodeToString(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    }

    @Property(seed = "1", tries = 200)
    void aMessageIsPutTogetherFromItsChunks(
            @ForAll @Size(min = 1, max = 600) byte[] body, @ForAll @IntRange(min = 0) int time) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(6 << 24 | Math.min(time, 0xFFFFFF));
        out.writeInt(body.length << 8 | 9);
        out.writeInt(0);
        for (int at = 0; at < body.length; at += 128) {
            if (at > 0) {
                out.write(0xC6);
            }
            if (time >= 0xFFFFFF) {
                out.writeInt(time);
            }
            out.write(body, at, Math.min(128, body.length - at));
        }

        assertThat(new RtmpChunkReader(new ByteArrayInputStream(bytes.toByteArray())).read())
                .isEqualTo(new RtmpChunkReader.Message(9, time, ByteBuffer.wrap(body)));
    }

    @Property(seed = "1", tries = 500)
    void anyBytesAreReadOrRefused(@ForAll byte[] bytes) {
        RtmpChunkReader chunks = new RtmpChunkReader(new ByteArrayInputStream(bytes));

        assertThat(Amf0.read(ByteBuffer.wrap(bytes))).hasSizeLessThanOrEqualTo(bytes.length);
        assertThat(Stream.of(
                        catchThrowable(chunks::read),
                        catchThrowable(
                                () -> FlvStream.tags(new RtmpChunkReader.Message(22, 0, ByteBuffer.wrap(bytes)))),
                        catchThrowable(() -> RequestHead.read(new ByteArrayInputStream(bytes), "RTSP")),
                        catchThrowable(
                                () -> RtpTrack.parse("m=video 0 RTP/AVP 96\n" + new String(bytes, ISO_8859_1), 8))))
                .allMatch(failure -> failure == null || failure instanceof IOException);
    }

    @Test
    void deepNestingAndLongLinesAreCutOff() {
        byte[] nested = "\3\0\1a".repeat(15_000).getBytes(ISO_8859_1);

        assertThat(Amf0.read(ByteBuffer.wrap(nested))).isEmpty();
        assertThatThrownBy(() -> RequestHead.read(new ByteArrayInputStream(nested), "HTTP"))
                .isInstanceOf(Refusal.class);
    }

    @Test
    void theTagsOfAnAggregateAreMovedToItsTime() throws IOException {
        String tags = "09000001%s000000aa0000000c08000001%s000000bb0000000c";
        byte[] sent = HexFormat.of().parseHex(tags.formatted("00001000", "00001500"));

        assertThat(FlvStream.tags(new RtmpChunkReader.Message(22, 0x01000100, ByteBuffer.wrap(sent))))
                .isEqualTo(ByteBuffer.wrap(HexFormat.of().parseHex(tags.formatted("00010001", "00010501"))));
    }

    @Test
    void tracksThatShareAPayloadTypeAreKeptApartAndNoAddressIsPassedOn() throws Refusal {
        List<RtpTrack> tracks = RtpTrack.parse("""
                c=IN IP4 127.0.0.9
                m=video 5004 RTP/AVP 96
                a=rtpmap:96 H264/90000
                a=control:rtsp://localhost/key/video
                m=audio 5006 RTP/AVP 96
                a=rtpmap:96 opus/48000/2
                """, 8);
        ByteBuffer packet = ByteBuffer.wrap(HexFormat.of().parseHex("80e0000100000002cafecafe"));

        assertThat(tracks.get(1).mark(packet)).isTrue();

        assertThat(HexFormat.of().formatHex(packet.array())).isEqualTo("80ff00010000000200000002");
        assertThat(tracks.get(0).namedBy("/key/video")).isTrue();
        assertThat(RtpTrack.describe(tracks))
                .contains("a=rtpmap:96 H264", "a=rtpmap:127 opus")
                .doesNotContain("127.0.0.9", "key", "5004");
    }
}
