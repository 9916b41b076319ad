package io.camelmedia.ffmpeg.internal.endpoint;

import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.output.DistributeOperation;
import io.camelmedia.ffmpeg.internal.operation.output.PackageOperation;
import io.camelmedia.ffmpeg.internal.operation.output.SnapshotOperation;
import io.camelmedia.ffmpeg.internal.operation.output.WorkOperation;
import io.camelmedia.ffmpeg.internal.operation.output.WriteOperation;
import io.camelmedia.ffmpeg.internal.operation.process.FramesOperation;
import io.camelmedia.ffmpeg.internal.operation.process.ProbeOperation;
import io.camelmedia.ffmpeg.internal.operation.process.SelectOperation;
import io.camelmedia.ffmpeg.internal.operation.process.TranscodeOperation;
import io.camelmedia.ffmpeg.internal.operation.recording.PlaybackOperation;
import io.camelmedia.ffmpeg.internal.operation.recording.RecordOperation;
import io.camelmedia.ffmpeg.internal.operation.recording.RecordingsOperation;
import io.camelmedia.ffmpeg.internal.operation.serve.OriginOperation;
import io.camelmedia.ffmpeg.internal.operation.serve.ServeOperation;
import io.camelmedia.ffmpeg.internal.operation.source.ChannelOperation;
import io.camelmedia.ffmpeg.internal.operation.source.SourceOperation;
import io.camelmedia.internal.base.text.Spelling;
import io.camelmedia.internal.base.text.Values;
import java.util.List;
import java.util.stream.Stream;

/** The list of what {@code ffmpeg:} can do. A new operation is registered here. */
public final class Operations {
    /** The same names for Camel's catalog, which is made from annotations. */
    public static final String NAMES =
            "source,probe,select,transcode,package,write,channel,origin,serve,distribute,work,frames,snapshot,record,recordings,playback";

    public static final List<OperationType> ALL = List.of(
            SourceOperation.TYPE,
            ProbeOperation.TYPE,
            SelectOperation.TYPE,
            TranscodeOperation.TYPE,
            PackageOperation.TYPE,
            WriteOperation.TYPE,
            ChannelOperation.TYPE,
            OriginOperation.TYPE,
            ServeOperation.TYPE,
            DistributeOperation.TYPE,
            WorkOperation.TYPE,
            FramesOperation.TYPE,
            SnapshotOperation.TYPE,
            RecordOperation.TYPE,
            RecordingsOperation.TYPE,
            PlaybackOperation.TYPE);

    private Operations() {}

    /** Returns the operation that the path of a URI names, or throws with advice. */
    public static OperationType named(String path) {
        String[] parts = path.split(":", 2);
        return ALL.stream()
                .filter(type -> type.name().equals(Values.plain(parts[0])))
                .filter(type -> parts.length == 1 || type.equals(ChannelOperation.TYPE))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "ffmpeg:" + path + " is no operation; " + Spelling.advice(path, names(ALL.stream()))));
    }

    /** Returns the names of the operations that take an option, in alphabetical order. */
    public static List<String> taking(String option) {
        return names(ALL.stream().filter(type -> type.takes(option)));
    }

    private static List<String> names(Stream<OperationType> types) {
        return types.map(OperationType::name).sorted().toList();
    }
}
