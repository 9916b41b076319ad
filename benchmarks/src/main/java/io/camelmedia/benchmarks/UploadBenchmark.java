package io.camelmedia.benchmarks;

import io.camelmedia.peers.FaultyProxy;
import io.camelmedia.peers.ServerProcess;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * The four-rung job to an S3 server that is 100 ms away, against the same job to a folder, and against FFmpeg followed by
 * a parallel upload. The server and the proxy share the machine's cores with the job.
 */
final class UploadBenchmark {
    private static final String BUCKET = "bench";
    private static final int PARALLEL_UPLOADS = 8;

    private UploadBenchmark() {}

    static void run(Bench bench) throws Exception {
        Path input = bench.input(1);
        try (ServerProcess server = ServerProcess.s3(Path.of(""), null);
                FaultyProxy distance = new FaultyProxy(
                        server.port(), Duration.ofMillis(100), request -> FaultyProxy.Fault.NONE, request -> {});
                S3Client s3 = S3Client.builder()
                        .endpointOverride(URI.create("http://127.0.0.1:" + distance.port()))
                        .region(Region.US_EAST_1)
                        .credentialsProvider(StaticCredentialsProvider.create(
                                AwsBasicCredentials.create(ServerProcess.S3_ACCESS_KEY, ServerProcess.S3_SECRET_KEY)))
                        .build()) {
            s3.createBucket(request -> request.bucket(BUCKET));
            bench.context.getRegistry().bind("s3", s3);
            String transcode = "ffmpeg:transcode?ladder=" + LadderBenchmark.LADDER;
            Function<Object, Object> toS3 = bench.route(transcode, "ffmpeg:package?sink=aws2-s3://" + BUCKET);
            Function<Object, Object> toFolder = bench.route(transcode, "ffmpeg:package?sink=file:" + bench.out);
            Objects.requireNonNull(toS3.apply(input));

            List<Cost> costs = bench.race(
                    0,
                    Bench.ROUNDS,
                    () -> Objects.requireNonNull(toS3.apply(input)),
                    () -> Objects.requireNonNull(toFolder.apply(input)),
                    () -> {
                        LadderBenchmark.peer(bench, input, false);
                        uploadAll(s3, bench.out);
                    });

            Bench.ratio(
                    "Four rungs to S3 at 100 ms, wall time, against a local folder",
                    costs.get(0).wall(),
                    costs.get(1).wall(),
                    "s",
                    1.05);
            Bench.ratio(
                    "The same, against FFmpeg and then a parallel upload",
                    costs.get(0).wall(),
                    costs.get(2).wall(),
                    "s",
                    null);
        }
    }

    private static void uploadAll(S3Client s3, Path folder) throws Exception {
        ExecutorService uploaders = Executors.newFixedThreadPool(PARALLEL_UPLOADS);
        try (Stream<Path> files = Files.list(folder)) {
            List<Callable<Object>> uploads = files.<Callable<Object>>map(file -> () -> s3.putObject(
                            request -> request.bucket(BUCKET).key("peer/" + file.getFileName()),
                            RequestBody.fromFile(file)))
                    .toList();
            for (Future<Object> upload : uploaders.invokeAll(uploads)) {
                Objects.requireNonNull(upload.get());
            }
        } finally {
            uploaders.shutdown();
        }
    }
}
