package io.camelmedia.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderServerTest {
    @Test
    void aPutReplacesAFileWholeAndNeverWritesIntoIt(@TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("segment"), "the earlier body");
        try (FolderServer server = new FolderServer(folder);
                InputStream openedBefore = Files.newInputStream(file)) {
            HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create(server.url("segment")))
                                    .PUT(HttpRequest.BodyPublishers.ofString("the later"))
                                    .build(),
                            HttpResponse.BodyHandlers.discarding());

            assertThat(openedBefore).hasContent("the earlier body");
            assertThat(file).hasContent("the later");
            assertThat(folder.toFile().list()).containsExactly("segment");
        }
    }
}
