package io.camelmedia.ffmpeg;

import io.camelmedia.api.MediaStream;
import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.InputBytes;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.process.PlannedStream;
import io.camelmedia.internal.stream.Input;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.apache.camel.Converter;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/**
 * Makes a {@link MediaStream} from a file or from bytes, within the component's limits or, with no exchange, the default ones.
 * It also turns the stream of a finite input back into that input's bytes.
 */
@Converter(generateLoader = true)
public final class MediaStreamConverter {
    private MediaStreamConverter() {}

    @Converter
    public static MediaStream fromFile(File file, @Nullable Exchange exchange) {
        return open(file, exchange);
    }

    @Converter
    public static MediaStream fromPath(Path path, @Nullable Exchange exchange) {
        return open(path, exchange);
    }

    @Converter
    public static MediaStream fromGenericFile(
            org.apache.camel.component.file.GenericFile<?> file, @Nullable Exchange exchange) {
        return open(file, exchange);
    }

    @Converter
    public static MediaStream fromInputStream(InputStream bytes, @Nullable Exchange exchange) {
        return open(bytes, exchange);
    }

    @Converter
    public static MediaStream fromBytes(byte[] bytes, @Nullable Exchange exchange) {
        return open(bytes, exchange);
    }

    /** Returns the bytes that the stream's input came as, whatever its stages have said since. */
    @Converter
    public static InputStream toInputStream(MediaStream stream, @Nullable Exchange exchange) throws IOException {
        return InputBytes.open(inputOf(stream), exchange);
    }

    /** Returns the bytes that the stream's input came as. */
    @Converter
    public static byte[] toBytes(MediaStream stream) throws IOException {
        return InputBytes.all(inputOf(stream));
    }

    /** Returns the input's own file, or if it has none or that has moved, a copy that is deleted when the exchange is done. */
    @Converter
    public static File toFile(MediaStream stream, @Nullable Exchange exchange) throws IOException {
        return toPath(stream, exchange).toFile();
    }

    /** Returns the path of {@link #toFile}. */
    @Converter
    public static Path toPath(MediaStream stream, @Nullable Exchange exchange) throws IOException {
        return InputBytes.file(inputOf(stream), exchange);
    }

    private static Input inputOf(MediaStream stream) {
        return ((PlannedStream) stream).plan().input();
    }

    private static MediaStream open(Object body, @Nullable Exchange exchange) {
        Natives.load();
        FfmpegComponent component = exchange == null
                ? new FfmpegComponent()
                : exchange.getContext().getComponent("ffmpeg", FfmpegComponent.class);
        return new StreamBody(new Bodies(component.jobs(component.getLimits())).open(body, exchange));
    }
}
