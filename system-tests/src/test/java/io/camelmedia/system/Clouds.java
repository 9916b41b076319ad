package io.camelmedia.system;

import com.azure.storage.blob.BlobServiceClient;
import com.azure.storage.blob.BlobServiceClientBuilder;
import com.azure.storage.common.StorageSharedKeyCredential;
import com.azure.storage.common.policy.RequestRetryOptions;
import com.google.cloud.NoCredentials;
import com.google.cloud.storage.Storage;
import com.google.cloud.storage.contrib.nio.testing.LocalStorageHelper;
import io.camelmedia.peers.ServerProcess;
import io.camelmedia.testing.Peers;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.camel.util.FileUtil;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** S3Proxy and Azurite, each started on first use, and clients for them that leave all retrying to the code under test. */
final class Clouds implements AfterAllCallback {
    static final String AZURE_ACCOUNT = "dummy";
    static final String AZURE_KEY = "ZHVtbXkta2V5";

    private ServerProcess s3;
    private ServerProcess azurite;
    private Path buckets;

    int s3Port() throws IOException, InterruptedException {
        if (s3 == null) {
            buckets = Files.createTempDirectory("buckets");
            s3 = ServerProcess.s3(Peers.root(), buckets);
        }
        return s3.port();
    }

    /** Returns the folder in which S3Proxy keeps a bucket. */
    Path s3Folder(String bucket) throws IOException, InterruptedException {
        s3Port();
        return Files.createDirectories(buckets.resolve(bucket));
    }

    int azurePort() throws IOException, InterruptedException {
        String program = Peers.installed("peers/node_modules/.bin/azurite-blob").toString();
        if (azurite == null) {
            azurite = new ServerProcess(port -> {
                ProcessBuilder command = new ProcessBuilder(
                        program,
                        "--blobHost",
                        "127.0.0.1",
                        "--blobPort",
                        Integer.toString(port),
                        "--inMemoryPersistence",
                        "--skipApiVersionCheck",
                        "--disableTelemetry",
                        "--silent");
                command.environment().put("AZURITE_ACCOUNTS", AZURE_ACCOUNT + ":" + AZURE_KEY);
                return command;
            });
        }
        return azurite.port();
    }

    static S3Client s3(int port, String secret) {
        return S3Client.builder()
                .endpointOverride(URI.create("http://127.0.0.1:" + port))
                .region(Region.US_EAST_1)
                .credentialsProvider(StaticCredentialsProvider.create(
                        AwsBasicCredentials.create(ServerProcess.S3_ACCESS_KEY, secret)))
                .overrideConfiguration(settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()))
                .build();
    }

    static BlobServiceClient azure(int port, String key) {
        return new BlobServiceClientBuilder()
                .endpoint("http://127.0.0.1:" + port + "/" + AZURE_ACCOUNT)
                .credential(new StorageSharedKeyCredential(AZURE_ACCOUNT, key))
                .retryOptions(new RequestRetryOptions(null, 1, (Integer) null, null, null, null))
                .buildClient();
    }

    /** Returns Google's in-memory fake, empty. */
    static Storage google() {
        return LocalStorageHelper.customOptions(false).toBuilder()
                .setCredentials(NoCredentials.getInstance())
                .build()
                .getService();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        Stream.of(s3, azurite).filter(Objects::nonNull).forEach(ServerProcess::close);
        if (buckets != null) {
            FileUtil.removeDir(buckets.toFile());
        }
    }
}
