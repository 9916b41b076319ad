package io.camelmedia.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.camelmedia.api.OutputException;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.Command;
import io.camelmedia.testing.Ffmpeg;
import io.camelmedia.testing.Peers;
import io.camelmedia.testing.Rig;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sinks on pyftpdlib's and AsyncSSH's servers, which note each upload, rename and removal. */
@Tag("slow")
class FtpSinksTest {
    private static final String PYTHON = "/usr/bin/python3";
    private static final String NAME = "été #1 a+b 100% * ${exchangeId} {{b}}";

    private static Path clip;

    @RegisterExtension
    final Rig rig = new Rig();

    @BeforeAll
    static void makeClip(@TempDir Path folder) {
        assumeTrue(
                Files.exists(Path.of(PYTHON))
                        && Command.run(new ProcessBuilder(PYTHON, "-c", "import asyncssh, pyftpdlib, OpenSSL"))
                                        .status()
                                == 0,
                "python3-asyncssh, python3-pyftpdlib or python3-openssl is not installed; scripts/test installs them");
        clip = Ffmpeg.clip(folder.resolve(NAME + ".mp4"), 1);
    }

    /** Starts a server, and returns the URI of the folder {@link #stored} on it. */
    private String serve(String protocol, String quirk) throws IOException, InterruptedException {
        Path home = Files.createDirectory(rig.file("home"));
        ServerProcess server = rig.own(new ServerProcess(port -> new ProcessBuilder(
                PYTHON,
                "-Xutf8",
                Peers.root().resolve("peers/file-server.py").toString(),
                protocol,
                Integer.toString(port),
                home.toString(),
                rig.file("log").toString(),
                quirk)));
        return protocol + "://media:hush-hush@127.0.0.1:" + server.port() + "/www/video";
    }

    private Path stored() {
        return rig.file("home/www/video");
    }

    private List<String> log() throws IOException {
        return Files.readAllLines(rig.file("log"));
    }

    private void assertStoredWhatAFolderGets() {
        rig.run(clip, "ffmpeg:package?" + rig.sink());
        assertThat(Rig.filesIn(stored()))
                .filteredOn(path -> !path.endsWith(".part"))
                .isEqualTo(Rig.filesIn(rig.out()))
                .allSatisfy(path -> assertThat(stored().resolve(path))
                        .hasSameBinaryContentAs(rig.out().resolve(path)));
    }

    @ParameterizedTest
    @CsvSource({
        "ftp, ''",
        "sftp, ''",
        "ftp, ?binary=true&passiveMode=true&ftpClient.controlEncoding=UTF-8",
        "sftp, ?stepwise=false"
    })
    void filesAppearWholeByARenameAndAreNeverAbsentWhileReplaced(String protocol, String optionsInARoute)
            throws Exception {
        String uri = serve(protocol, "none");
        String route = rig.route(
                "ffmpeg:package?sink=" + (optionsInARoute.isEmpty() ? uri : rig.route(uri + optionsInARoute)));

        rig.call(route, clip, Map.of());
        rig.call(route, clip, Map.of());

        assertStoredWhatAFolderGets();
        assertThat(Rig.filesIn(stored())).noneMatch(path -> path.endsWith(".part"));
        assertThat(log())
                .allMatch(line -> line.matches("write .*/\\.[^/]+\\.part|rename .*"))
                .endsWith("rename www/video/" + NAME + "/master.m3u8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ftp", "sftp"})
    void uploadsThatFailNowAndThenAreSentAgain(String protocol) throws Exception {
        rig.run(clip, "ffmpeg:package?sink=" + serve(protocol, "flaky"));

        assertStoredWhatAFolderGets();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ftp", "sftp"})
    void filesAreReplacedReadAndDeletedThoughTheServerWillNotRenameOverThem(String protocol) throws Exception {
        Sinks sink = new Sinks(rig, serve(protocol, "no-replace"));
        String path = NAME + "/live.json";

        assertThat(sink.read(path)).isEmpty();
        sink.delete(path);
        sink.put(path, "one");
        sink.put(path, "two\r\n\n");
        assertThat(Rig.filesIn(stored())).containsExactly(path);
        assertThat(sink.read(path)).contains("two\r\n\n");
        sink.delete(path);
        sink.delete(path);
        assertThat(Rig.filesIn(stored())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ftp", "sftp"})
    void aWrongPasswordOrAFolderThatCannotBeMadeFailsAtOnceAndShowsNoSecret(String protocol) throws Exception {
        String uri = serve(protocol, "none");
        Files.createFile(rig.file("home/www"));

        Throwable login = catchThrowable(
                () -> rig.run(clip, "ffmpeg:package?retryFor=1h&sink=" + uri.replace("hush@", "wrong@")));
        Throwable folder = catchThrowable(() -> rig.run(clip, "ffmpeg:package?retryFor=1h&sink=" + uri));

        assertThat(login).isInstanceOf(OutputException.class).hasMessageContaining("check the user");
        assertThat(folder).isInstanceOf(OutputException.class).hasMessageContaining("may write in that folder");
        assertThat(Causes.chain(login) + " " + Causes.chain(folder) + rig.log()).doesNotContain("hush");
    }

    @Test
    void ftpsStoresOnlyOnAServerThatItTrusts() throws Exception {
        String uri = serve("ftps", "none");
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        try (InputStream pem = Files.newInputStream(rig.file("log.pem"));
                OutputStream file = Files.newOutputStream(rig.file("trusted"))) {
            trusted.setCertificateEntry(
                    "server", CertificateFactory.getInstance("X.509").generateCertificate(pem));
            trusted.store(file, "changeit".toCharArray());
        }

        assertThat(catchThrowable(() -> new Sinks(rig, uri).put("a", ""))).hasMessageContaining("certification path");
        rig.run(
                clip,
                "ffmpeg:package?sink=RAW(" + uri + "?ftpClient.trustStore.password=changeit&ftpClient.trustStore.file="
                        + rig.file("trusted") + ")");

        assertStoredWhatAFolderGets();
    }

    @Test
    void textModeIsRefusedInASinkAndInItsRoute() throws Exception {
        String uri = serve("ftp", "none");

        assertThat(catchThrowable(() -> new Sinks(rig, uri + "?binary=false"))).hasMessageContaining("set binary=true");
        assertThat(catchThrowable(() -> new Sinks(rig, rig.route(uri + "?passiveMode=true")).put("a/b", "\n")))
                .hasMessageContaining("set binary=true");
        assertThat(Rig.filesIn(stored())).isEmpty();
    }

    @Test
    void theCommandLinePackagesToAServer() throws Exception {
        String uri = serve("sftp", "none");

        Command done = App.run(rig.file(""), "package", clip, uri, "--videoCodec=copy");

        assertThat(done.succeeded().text() + done.errors())
                .contains(uri.replace("media:hush-hush@", "") + "/master.m3u8")
                .doesNotContain("hush");
        assertThat(Ffmpeg.frameDigests(stored().resolve("master.m3u8"), "v:0"))
                .isEqualTo(Ffmpeg.frameDigests(clip, "v:0"));
    }
}
