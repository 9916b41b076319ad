package io.camelmedia.ffmpeg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.PackageResult;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Published;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.camel.Exchange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encryption, and the I-frame playlists that it must work with. */
@Tag("slow")
class ProtectionTest {
    private static final String KEY = "00112233445566778899aabbccddeeff";
    private static final String CENC = "encryption=cenc&key=" + KEY + "&keyId=0123456789abcdef0123456789abcdef";

    @RegisterExtension
    final Rig rig = new Rig();

    private Path clip() {
        return Ffmpeg.clip(rig.file("clip.mp4"), 5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cmaf", "ts"})
    void aesKeysRotateAndArriveBeforeTheirSegments(String format) throws Exception {
        Map<String, byte[]> keys = new ConcurrentHashMap<>();
        List<String> order = new CopyOnWriteArrayList<>();
        rig.routes(builder -> {
            builder.from("direct:keys")
                    .process(exchange -> {
                        assertThat(exchange.getMessage().getHeader("Cache-Control"))
                                .isEqualTo("private, no-store");
                        keys.put(
                                exchange.getMessage().getHeader(Exchange.FILE_NAME, String.class),
                                exchange.getMessage().getBody(byte[].class));
                    })
                    .to("direct:note");
            builder.from("direct:media").to("direct:note").to("file:" + rig.out());
            builder.from("direct:note")
                    .process(exchange -> order.add(exchange.getMessage()
                            .getHeader(Exchange.FILE_NAME, String.class)
                            .replaceAll(".*/", "")));
        });
        Path clip = clip();

        Published published = new Published(
                rig.out(),
                rig.run(
                                clip,
                                "ffmpeg:package?sink=direct:media&segmentDuration=1s&segmentFormat=" + format
                                        + "&encryption=aes-128&keyRotation=2&keySink=direct:keys&keyUrl=https://keys.example.com/v")
                        .getBody(PackageResult.class));

        List<String> named = Pattern.compile("METHOD=AES-128,URI=\"https://keys.example.com/v/(.*)\"\n#EXTINF")
                .matcher(Published.read(published.playlist("video-180p")))
                .results()
                .map(key -> key.group(1))
                .toList();
        assertThat(named).hasSize(3).containsExactlyInAnyOrderElementsOf(keys.keySet());
        assertThat(keys.values().stream().map(HexFormat.of()::formatHex))
                .doesNotHaveDuplicates()
                .noneMatch(rig.log().toString()::contains);
        assertThat(Rig.filesIn(rig.out()))
                .noneMatch(file -> file.endsWith(".key") || file.endsWith(".mpd") || file.contains("iframes"));
        List<Path> segments = published.segments("video-180p");
        Path clear = rig.file("clear");
        Files.write(
                clear,
                format.equals("ts")
                        ? new byte[0]
                        : Files.readAllBytes(segments.get(0).resolveSibling("init.mp4")));
        for (int i = 0; i < segments.size(); i++) {
            assertThat(order.indexOf("0000" + (i / 2 + 1) + ".key"))
                    .isBetween(0, order.indexOf(segments.get(i).getFileName().toString()));
            Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
            cipher.init(
                    Cipher.DECRYPT_MODE,
                    new SecretKeySpec(keys.get(named.get(i / 2)), "AES"),
                    new IvParameterSpec(ByteBuffer.allocate(16).putInt(12, i).array()));
            Files.write(clear, cipher.doFinal(Files.readAllBytes(segments.get(i))), StandardOpenOption.APPEND);
        }
        assertThat(Ffmpeg.frameDigests(clear, "v:0")).isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }

    @Test
    void noSegmentLeavesIfItsKeyCannotBeStored() {
        rig.routes(builder ->
                builder.from("direct:keys").throwException(new IllegalStateException("the vault is sealed")));

        Path clip = clip();

        assertThatThrownBy(() -> rig.publish(clip, null, "encryption=aes-128&keySink=direct:keys&keyUrl=/keys"))
                .isInstanceOf(OutputException.class)
                .hasMessageContaining("the vault is sealed");
        assertThat(Rig.filesIn(rig.out())).noneMatch(file -> file.endsWith(".m4s") || file.endsWith(".m3u8"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"videoCodec=copy", "videoCodec=h264", "videoCodec=hevc", "videoCodec=av1"})
    void cencIsSignalledInBothManifestsAndAnotherPackagerDecryptsIt(String transcode) throws IOException {
        Path clip = clip();
        Published clear = rig.publish(clip, transcode + "&threads=1", "name=clear");
        Published published = rig.publish(clip, transcode + "&threads=1", CENC);

        assertThat(Published.read(published.mpd()))
                .contains("urn:mpeg:dash:mp4protection:2011", "default_KID=\"01234567-89ab-cdef-0123-456789abcdef\"")
                .doesNotContain(KEY);
        assertThat(Published.read(published.playlist("audio"))).contains("#EXT-X-KEY:METHOD=SAMPLE-AES-CTR");
        Path whole = rig.file("encrypted.mp4");
        Files.copy(published.playlist("video-180p").resolveSibling("init.mp4"), whole);
        for (Path segment : published.segments("video-180p")) {
            Files.write(whole, Files.readAllBytes(segment), StandardOpenOption.APPEND);
        }
        assertThat(Ffmpeg.run("ffmpeg", "-v error -i", whole, "-f null -").errors())
                .as("it does not decode without the key")
                .isNotEmpty();
        Command.run(new ProcessBuilder(
                        Peers.installed("peers/node_modules/shaka-packager/bin/packager-linux-x64")
                                .toString(),
                        "in=" + whole + ",stream=video,out=" + rig.file("decrypted.mp4"),
                        "--enable_raw_key_decryption",
                        "--keys",
                        "key_id=0123456789abcdef0123456789abcdef:key=" + KEY))
                .succeeded();
        assertThat(Ffmpeg.frameDigests(rig.file("decrypted.mp4"), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clear.master(), "v:0"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "encryption=aes-128&keyUrl=/k | needs the option keySink",
                "encryption=aes-128&keySink=mock:k | needs the option keyUrl",
                "encryption=aes-128&keyUrl=/k&keySink=file:target/out/../out/keys | keySink is inside sink",
                "encryption=aes-128&keyUrl=/k&keySink=mock:k&formats=dash | DASH has no AES-128",
                "encryption=aes-128&keyUrl=/k&keySink=mock:k&iFramePlaylists=true | I-frame playlists cannot",
                "encryption=aes-128&keyUrl=/k&keySink=mock:k&keyRotation=0 | it must be 1 to",
                "encryption=aes-128&keyUrl=/k&keySink=mock:k&key=" + KEY + " | key cannot go with",
                "keySink=mock:k | cannot go with encryption=none",
                "encryption=cenc&key=" + KEY + " | needs the option keyId",
                "encryption=cenc&key=" + KEY + "0&keyId=" + KEY + "0 | needs the option key,",
                CENC + "&segmentFormat=ts | needs CMAF",
                CENC + "&keyRotation=2 | keyRotation cannot go with"
            })
    void anImpossibleCombinationIsRefusedAtTheStartWithoutShowingTheKey(String options, String advice) {
        Throwable failure = catchThrowable(() -> rig.route("ffmpeg:package?sink=file:target/out&" + options));

        assertThat(Causes.describe(failure)).contains(advice);
        assertThat(Causes.chain(failure).toString() + rig.log()).doesNotContain("key=" + KEY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cmaf", "ts"})
    void eachRangeOfAnIFramePlaylistIsOneWholeFrame(String format) throws IOException {
        Path clip = clip();
        Published published = rig.publish(clip, null, "segmentDuration=2s&segmentFormat=" + format);

        Path playlist = published.playlist("video-180p").resolveSibling("iframes.m3u8");
        assertThat(Published.read(published.master()))
                .containsPattern("#EXT-X-I-FRAME-STREAM-INF:URI=\"\\w+/video-180p/iframes.m3u8\",BANDWIDTH=\\d+");
        assertThat(Published.read(playlist)).contains("#EXT-X-I-FRAMES-ONLY");
        List<MatchResult> entries = Pattern.compile("#EXTINF:1.0,\n#EXT-X-BYTERANGE:(\\d+)@(\\d+)\n(.*)")
                .matcher(Published.read(playlist))
                .results()
                .toList();
        List<String> frames = Ffmpeg.frameDigests(clip, "v:0");
        assertThat(entries).hasSize(5);
        for (int i = 0; i < entries.size(); i++) {
            int offset = Integer.parseInt(entries.get(i).group(2));
            Path one = Files.write(
                    rig.file("one"),
                    format.equals("ts") ? new byte[0] : Files.readAllBytes(playlist.resolveSibling("init.mp4")));
            Files.write(
                    one,
                    Arrays.copyOfRange(
                            Files.readAllBytes(
                                    playlist.resolveSibling(entries.get(i).group(3))),
                            offset,
                            offset + Integer.parseInt(entries.get(i).group(1))),
                    StandardOpenOption.APPEND);
            assertThat(Ffmpeg.frameDigests(one, "v:0")).containsExactly(frames.get(25 * i));
        }
        assertThat(Published.read(
                        rig.publish(clip, null, "iFramePlaylists=false").master()))
                .doesNotContain("I-FRAME");
    }
}
