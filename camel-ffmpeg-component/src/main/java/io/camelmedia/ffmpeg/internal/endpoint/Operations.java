package io.camelmedia.ffmpeg.internal.endpoint;

import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.operation.Operation;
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
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The list of what {@code ffmpeg:} can do. */
public final class Operations {
    /** The operations by name. An option belongs to those that its {@code label} lists. */
    public static final Map<String, Function<FfmpegEndpoint, Operation>> ALL =
            Collections.unmodifiableMap(new TreeMap<>(Map.ofEntries(
                    entry("source", SourceOperation::new),
                    entry("probe", ProbeOperation::new),
                    entry("select", SelectOperation::new),
                    entry("transcode", TranscodeOperation::new),
                    entry("package", PackageOperation::new),
                    entry("write", WriteOperation::new),
                    entry("channel", ChannelOperation::new),
                    entry("origin", OriginOperation::new),
                    entry("serve", ServeOperation::new),
                    entry("distribute", DistributeOperation::new),
                    entry("work", WorkOperation::new),
                    entry("frames", FramesOperation::new),
                    entry("snapshot", SnapshotOperation::new),
                    entry("record", RecordOperation::new),
                    entry("recordings", RecordingsOperation::new),
                    entry("playback", PlaybackOperation::of))));

    private static Map.Entry<String, Function<FfmpegEndpoint, Operation>> entry(
            String name, Function<FfmpegEndpoint, Operation> operation) {
        return Map.entry(name, operation);
    }

    private Operations() {}
}
