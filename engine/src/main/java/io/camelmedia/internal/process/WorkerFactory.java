package io.camelmedia.internal.process;

import io.camelmedia.api.InvalidMediaException;
import io.camelmedia.api.MediaException;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.analysis.SeekIndex;
import io.camelmedia.internal.process.transcode.AudioCopier;
import io.camelmedia.internal.process.transcode.AudioPlan;
import io.camelmedia.internal.process.transcode.AudioWorker;
import io.camelmedia.internal.process.transcode.CopiedRung;
import io.camelmedia.internal.process.transcode.EncodeRange;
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
import io.camelmedia.internal.stream.Span;
import io.camelmedia.internal.stream.Terminal;
import io.camelmedia.internal.stream.TrackMerger;
import io.camelmedia.internal.stream.TrackSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Chooses between copying and encoding for each stream, and checks that the terminal takes the result. */
record WorkerFactory(
        StreamPlan plan,
        List<StreamInfo> streams,
        Excerpt excerpt,
        Portion portion,
        Terminal<?> terminal,
        TrackMerger gate,
        WorkerContext run) {

    /** The parameters must stay open until the run's workers have ended. */
    List<TrackWorker> create(StreamInfo stream, CodecParameters parameters) {
        if (stream.type() == TrackType.VIDEO) {
            return video(stream, parameters);
        }
        if (!portion.makes(stream, false)) {
            return List.of();
        }
        return List.of(
                stream.type() == TrackType.AUDIO
                        ? audio(stream, parameters)
                        : new SubtitleWorker(
                                run,
                                stream,
                                parameters,
                                Objects.requireNonNull(terminal.needs().subtitleEncoder()),
                                gate.addTrack(TrackType.SUBTITLE)));
    }

    private List<TrackWorker> video(StreamInfo stream, CodecParameters parameters) {
        TranscodeSpec spec = plan.transcode();
        VideoPlan video = spec == null || spec.video().ladder().equals(Ladder.COPY_ONLY) ? null : plan(stream, spec);
        List<TrackWorker> workers = new ArrayList<>();
        if ((video == null || video.copy()) && portion.makes(stream, false)) {
            checkCopied(stream);
            workers.add(new VideoCopier(label(), stream, parameters, outlet(TrackType.VIDEO)));
        }
        if (video != null && !video.rungs().isEmpty() && portion.makes(stream, true)) {
            checkEncoded(video.codec());
            // A user's filter may enlarge the picture.
            run.limits().checkSize(label(), video.rungs().get(0).size());
            workers.add(encode(stream, parameters, video));
        }
        return workers;
    }

    private VideoPlan plan(StreamInfo stream, TranscodeSpec spec) {
        VideoPlanner planner =
                new VideoPlanner(spec, terminal.needs(), Runtime.getRuntime().availableProcessors());
        Map<Integer, CopiedRung> known = portion.copies();
        return planner.plan(
                label(),
                stream,
                known != null
                        ? known.get(stream.index())
                        : planner.copied(label(), stream, () -> excerpt.survey(plan, streams, stream, run.job())));
    }

    private TrackWorker encode(StreamInfo stream, CodecParameters parameters, VideoPlan video) {
        List<Span> spans = IntStream.range(0, video.rungs().size())
                .mapToObj(rung -> portion.span(gate.trackCount() + rung))
                .toList();
        EncodeRange stretch = new EncodeRange(
                portion instanceof Portion.Chunk chunk ? chunk.anchor() : excerpt.anchor(streams, stream), spans);
        SeekPoint entry = SeekPoint.START;
        if (portion instanceof Portion.Chunk chunk) {
            entry = chunk.entry();
        } else if (stretch.from(video) != Time.NONE) {
            SeekIndex.Extent extent = new SeekIndex.Extent(excerpt.skip(), stretch.from(video), 0);
            entry = stretch.entry(
                    video, stream, SeekIndex.of(plan.input(), streams, stream, extent, run.job()::advance));
        }
        return new VideoWorker(
                        run,
                        stream,
                        parameters,
                        video,
                        stretch,
                        spans.stream()
                                .map(span -> gate.addTrack(TrackType.VIDEO))
                                .toList())
                .enteringAt(entry)
                .watchedBy(stream.equals(streams.get(0)) ? terminal.watcher() : null);
    }

    private TrackSink outlet(TrackType type) {
        return portion.span(gate.trackCount()).entering(gate.addTrack(type));
    }

    private TrackWorker audio(StreamInfo stream, CodecParameters parameters) {
        TranscodeSpec spec = plan.transcode();
        if (spec == null || TranscodeSpec.COPY.equals(spec.audio().codec())) {
            checkCopied(stream);
            return new AudioCopier(stream, parameters, excerpt.skip() > 0, outlet(TrackType.AUDIO));
        }
        AudioPlan audio = AudioPlan.of(spec.audio(), stream.requireAudio(), terminal.needs());
        checkEncoded(audio.encoder().codec());
        return new AudioWorker(
                run, stream, parameters, audio, portion.span(gate.trackCount()).from(), outlet(TrackType.AUDIO));
    }

    private void checkCopied(StreamInfo stream) {
        terminal.refusal(stream.codec()).ifPresent(refusal -> {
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
        terminal.refusal(codec).ifPresent(refusal -> {
            throw new MediaException(label() + " would be encoded as " + codec + ", and " + refusal
                    + "; choose another codec in ffmpeg:transcode");
        });
    }

    private String label() {
        return run.job().label();
    }
}
