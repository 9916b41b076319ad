package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Frame;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.transcode.AudioCopier;
import io.camelmedia.internal.process.transcode.AudioPlan;
import io.camelmedia.internal.process.transcode.AudioWorker;
import io.camelmedia.internal.process.transcode.EncodeRange;
import io.camelmedia.internal.process.transcode.Keyframes;
import io.camelmedia.internal.process.transcode.Ladder;
import io.camelmedia.internal.process.transcode.SubtitleWorker;
import io.camelmedia.internal.process.transcode.TrackWorker;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.process.transcode.VideoCopier;
import io.camelmedia.internal.process.transcode.VideoPlan;
import io.camelmedia.internal.process.transcode.VideoPlanner;
import io.camelmedia.internal.process.transcode.VideoWorker;
import io.camelmedia.internal.process.transcode.WorkerContext;
import io.camelmedia.internal.stream.SeekPoint;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.TrackMerger;
import io.camelmedia.internal.stream.TrackRange;
import io.camelmedia.internal.stream.TrackSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Chooses between copying and encoding for each track, and checks that the output takes the result. */
record WorkerFactory(PipelineInput input, SupportedCodecs codecs, TrackMerger merger, WorkerContext context) {
    /**
     * The parameters must stay open until the workers have ended.
     *
     * @param listener borrows each frame of the first rung that is encoded from the stream
     */
    List<TrackWorker> create(StreamInfo stream, CodecParameters parameters, @Nullable Consumer<Frame> listener) {
        if (stream.type() == TrackType.VIDEO) {
            return video(stream, parameters, listener);
        }
        if (!input.portion().makes(stream, false)) {
            return List.of();
        }
        return List.of(
                stream.type() == TrackType.AUDIO
                        ? audio(stream, parameters)
                        : new SubtitleWorker(
                                context,
                                stream,
                                parameters,
                                Objects.requireNonNull(codecs.needs().subtitleEncoder()),
                                merger.addTrack(TrackType.SUBTITLE)));
    }

    private List<TrackWorker> video(StreamInfo stream, CodecParameters parameters, @Nullable Consumer<Frame> listener) {
        TranscodeSpec spec = input.plan().transcode();
        VideoPlan video = spec == null || spec.video().ladder().equals(Ladder.COPY_ONLY)
                ? null
                : input.planVideo(
                        new VideoPlanner(
                                spec, codecs.needs(), Runtime.getRuntime().availableProcessors()),
                        stream);
        List<TrackWorker> workers = new ArrayList<>();
        if (video != null && video.keyframes() instanceof Keyframes.Following following) {
            workers.add(packet -> {
                try (packet) {
                    if (packet.keyframe()) {
                        following.add(packet.time());
                    }
                }
            });
        }
        if ((video == null || video.copy()) && input.portion().makes(stream, false)) {
            checkCopied(stream);
            workers.add(new VideoCopier(label(), stream, parameters, sink(TrackType.VIDEO)));
        }
        if (video != null && !video.rungs().isEmpty() && input.portion().makes(stream, true)) {
            checkEncoded(video.codec());
            // A user's filter may enlarge the frame.
            context.limits().checkSize(label(), video.rungs().get(0).size());
            workers.add(encode(stream, parameters, video).watchedBy(listener));
        }
        return workers;
    }

    private VideoWorker encode(StreamInfo stream, CodecParameters parameters, VideoPlan video) {
        List<TrackRange> spans = IntStream.range(0, video.rungs().size())
                .mapToObj(rung -> input.portion().span(merger.trackCount() + rung))
                .toList();
        EncodeRange range = input.range(stream, spans);
        SeekPoint entry = input.entry(stream, video, range);
        List<TrackSink> sinks =
                spans.stream().map(span -> merger.addTrack(TrackType.VIDEO)).toList();
        return new VideoWorker(context, stream, parameters, video, range, sinks).enteringAt(entry);
    }

    private TrackRange nextSpan() {
        return input.portion().span(merger.trackCount());
    }

    private TrackSink sink(TrackType type) {
        return nextSpan().entering(merger.addTrack(type));
    }

    private TrackWorker audio(StreamInfo stream, CodecParameters parameters) {
        TranscodeSpec spec = input.plan().transcode();
        if (spec == null || TranscodeSpec.COPY.equals(spec.audio().codec())) {
            checkCopied(stream);
            return new AudioCopier(stream, parameters, input.trimmed(), sink(TrackType.AUDIO));
        }
        AudioPlan audio = AudioPlan.of(spec.audio(), stream.requireAudio(), codecs.needs());
        checkEncoded(audio.encoder().codec());
        return new AudioWorker(context, stream, parameters, audio, nextSpan().from(), sink(TrackType.AUDIO));
    }

    private void checkCopied(StreamInfo stream) {
        codecs.refusal(stream.codec()).ifPresent(refusal -> {
            StreamPlan plan = input.plan();
            String advice = plan.transcode() == null
                    ? "put ffmpeg:transcode before this step"
                    : "encode it instead of copying it";
            throw new InvalidMediaException(
                    InvalidMediaException.Reason.UNSUPPORTED,
                    "Track " + plan.input().probe().id(stream) + " of " + label() + " is " + stream.codec() + ", and "
                            + refusal + "; " + advice);
        });
    }

    private void checkEncoded(String codec) {
        codecs.refusal(codec).ifPresent(refusal -> {
            throw new MediaException(label() + " would be encoded as " + codec + ", and " + refusal
                    + "; choose another codec in ffmpeg:transcode");
        });
    }

    private String label() {
        return context.job().label();
    }
}
