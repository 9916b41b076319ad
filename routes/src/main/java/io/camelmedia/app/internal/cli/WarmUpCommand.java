package io.camelmedia.app.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.apache.camel.util.FileUtil;
import picocli.CommandLine.Command;

/** {@code camel-media warm-up}: loads the classes that a job does, for the launcher to keep in an archive. */
@Command(
        name = "warm-up",
        description =
                "Makes later starts quicker on this Java. The build does it; run it once in an unpacked distribution.")
final class WarmUpCommand implements Callable<Integer> {
    @Override
    public Integer call() throws IOException {
        Path work = Files.createTempDirectory("camel-media-");
        Path clip = work.resolve("clip.mp4");
        try {
            try (CamelRunner engine = new CamelRunner()) {
                engine.main()
                        .configure()
                        .addLambdaRouteBuilder(routes -> routes.from(InputArgument.ENDPOINT)
                                .to(
                                        "ffmpeg:source?url=test&duration=1s&size=640x360&videoBitrate=300k",
                                        "ffmpeg:write?url=RAW(" + clip + ")"));
                engine.start();
                engine.call(InputArgument.ENDPOINT, null);
            }
            return CamelMedia.execute(
                    "package", clip.toString(), work.resolve("out").toString(), "--ladder=auto");
        } finally {
            FileUtil.removeDir(work.toFile());
        }
    }
}
