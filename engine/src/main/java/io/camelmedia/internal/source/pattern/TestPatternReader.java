package io.camelmedia.internal.source.pattern;

import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Encoder;
import io.camelmedia.internal.av.EncoderInfo;
import io.camelmedia.internal.av.FilterGraph;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.AudioFormat;
import io.camelmedia.internal.base.format.Orientation;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Resources;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Draws and encodes a {@link TestPattern} with libavfilter, which unlike the lavfi device needs no system library. */
final class TestPatternReader implements PacketReader {
    private static final int VIDEO = 0;
    private static final int AUDIO = 1;
    private static final long AUDIO_BIT_RATE = 128_000;

    private final TestPattern pattern;
    private final Runnable checkpoint;
    private final Resources resources = new Resources();
    private final Deque<Packet> ready = new ArrayDeque<>();
    private final FilterGraph graph;
    private final List<Encoder> encoders;
    private final List<StreamInfo> streams;
    /** How far each track has been drawn; {@link Time#NEVER} once it has ended. */
    private final long[] drawn = new long[2];

    TestPatternReader(TestPattern pattern, Runnable checkpoint) {
        this.pattern = pattern;
        this.checkpoint = checkpoint;
        try {
            String length = pattern.duration() == Time.NEVER ? "," : ":duration=" + pattern.duration() + "us,";
            graph = resources.own(
                    FilterGraph.generator("testsrc2=size=" + pattern.size() + ":rate=" + pattern.frameRate() + length
                            + "format=yuv420p,setparams=range=tv:color_primaries=bt709:color_trc=bt709:colorspace=bt709,"
                            + FilterGraph.videoOutput(VIDEO)
                            + ";sine=frequency=440:sample_rate=48000" + length
                            + "aformat=sample_fmts=fltp:channel_layouts=stereo," + FilterGraph.audioOutput(AUDIO)));
            AudioFormat audioFormat = graph.outputAudioFormat(AUDIO);
            Encoder audio = resources.own(Encoder.audio(
                    new Encoder.Settings("aac", Map.of("b", Long.toString(AUDIO_BIT_RATE)), true), audioFormat));
            graph.setFrameSize(AUDIO, audio.frameSize());
            try (Frame first = Objects.requireNonNull(graph.pull(VIDEO))) {
                encoders = List.of(
                        resources.own(Encoder.video(videoSettings(pattern), first, pattern.frameRate())), audio);
                StreamInfo.Video video = new StreamInfo.Video(
                        first.videoFormat(), Orientation.UPRIGHT, pattern.frameRate(), false, 0, 0);
                StreamInfo.Labels labels = new StreamInfo.Labels(null, null, true, false);
                streams = List.of(
                        new StreamInfo(
                                VIDEO,
                                TrackType.VIDEO,
                                "h264",
                                null,
                                true,
                                first.timeBase(),
                                0,
                                pattern.duration(),
                                pattern.bitRate(),
                                labels,
                                video,
                                null),
                        new StreamInfo(
                                AUDIO,
                                TrackType.AUDIO,
                                "aac",
                                "LC",
                                true,
                                audioFormat.timeBase(),
                                0,
                                pattern.duration(),
                                AUDIO_BIT_RATE,
                                labels,
                                null,
                                audioFormat));
                encode(VIDEO, first);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static Encoder.Settings videoSettings(TestPattern pattern) {
        Map<String, String> options = new HashMap<>(Map.of(
                "b",
                Long.toString(pattern.bitRate()),
                "g",
                Long.toString(Math.max(1, Math.round(pattern.frameRate().value()))),
                "bf",
                "0",
                "threads",
                "1"));
        if (EncoderInfo.find("libx264").isEmpty()) {
            return new Encoder.Settings("libopenh264", options, true);
        }
        options.putAll(Map.of("preset", "superfast", "tune", "zerolatency", "sc_threshold", "0"));
        return new Encoder.Settings("libx264", options, true);
    }

    @Override
    public Container container() {
        return new Container("test", pattern.duration(), true, false);
    }

    @Override
    public List<StreamInfo> streams() {
        return streams;
    }

    @Override
    public CodecParameters parameters(int stream) {
        return encoders.get(stream).parameters();
    }

    @Override
    public @Nullable Packet read() {
        while (ready.isEmpty() && Math.min(drawn[VIDEO], drawn[AUDIO]) != Time.NEVER) {
            checkpoint.run();
            int behind = drawn[VIDEO] <= drawn[AUDIO] ? VIDEO : AUDIO;
            try (Frame frame = graph.pull(behind)) {
                encode(behind, frame);
            }
        }
        return ready.poll();
    }

    private void encode(int stream, @Nullable Frame frame) {
        drawn[stream] = frame == null ? Time.NEVER : frame.time();
        if (frame != null && stream == VIDEO) {
            // The pattern marks every frame as a keyframe.
            frame.forceKeyframe(false);
        }
        encoders.get(stream).encode(frame, packet -> {
            packet.setStream(stream);
            ready.add(packet);
        });
    }

    @Override
    public void close() {
        ready.forEach(Packet::close);
        ready.clear();
        resources.close();
    }
}
