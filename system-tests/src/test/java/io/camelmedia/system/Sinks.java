package io.camelmedia.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.ffmpeg.internal.sink.EndpointSink;
import io.camelmedia.ffmpeg.internal.sink.SinkEndpoints;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Sink;
import io.camelmedia.testing.Rig;
import java.time.Duration;
import java.util.Optional;

/** Makes each kind of request of a sink, with no media. */
final class Sinks {
    private final Job job = Job.unwatched("test");
    private final Sink sink;

    Sinks(Rig rig, String uri) {
        sink = new EndpointSink(
                SinkEndpoints.address(rig.context(), "sink", uri),
                rig::template,
                new Retries(Duration.ofSeconds(60), Duration.ofSeconds(60)));
    }

    private static OutputFile file(String path) {
        return new OutputFile(path.split("/", 2)[0], path, "text/plain", OutputFile.UNCACHED);
    }

    void put(String path, String text) {
        sink.put(file(path), Payload.inMemory(text.getBytes(UTF_8)), job);
    }

    Optional<String> read(String path) {
        return sink.read(file(path), job).map(bytes -> UTF_8.decode(bytes).toString());
    }

    void delete(String path) {
        sink.delete(file(path), job);
    }
}
