package io.camelmedia.internal.output.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.output.encryption.KeyRing;
import io.camelmedia.internal.output.presentation.Layout;
import io.camelmedia.internal.output.presentation.SegmentFormat;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.output.sink.Uploader;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Puts a job's files where its layout says, each with its type and how long it may be cached. */
record Publisher(
        String name,
        Layout layout,
        Uploader uploader,
        @Nullable KeyRing keys) {
    /** A segment on its way, with the size that it is stored with. */
    record Sent(long bytes, CompletionStage<?> stored) {}

    CompletionStage<?> inRendition(String id, String file, String contentType, ByteBuffer content) {
        return uploader.send(immutable(id, file, contentType), Payload.Content.of(content));
    }

    /** Sends a media segment, encrypted if there are keys. */
    Sent segment(String id, int number, SegmentFormat format, String contentType, ByteBuffer clear) {
        Payload.Content content = keys == null ? Payload.Content.of(clear) : keys.encrypt(number, clear);
        return new Sent(
                content.size(), uploader.send(immutable(id, Layout.segment(number, format), contentType), content));
    }

    private OutputFile immutable(String id, String file, String contentType) {
        return new OutputFile(name, layout.folder() + layout.inRendition(id, file), contentType, OutputFile.IMMUTABLE);
    }

    /** Sends a file that names others. It waits for all that was sent before, and then for this one. */
    String atTop(String file, String contentType, String content) {
        uploader.await();
        uploader.send(
                new OutputFile(name, layout.folder() + file, contentType, OutputFile.REPLACEABLE),
                Payload.Content.of(UTF_8.encode(content)));
        uploader.await();
        return layout.folder() + file;
    }
}
