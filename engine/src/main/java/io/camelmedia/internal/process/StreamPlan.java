package io.camelmedia.internal.process;

import io.camelmedia.api.MediaException;
import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.TrackType;
import io.camelmedia.internal.av.Uncompressed;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.process.select.TrackSelection;
import io.camelmedia.internal.process.transcode.TranscodeSpec;
import io.camelmedia.internal.stream.Input;
import io.camelmedia.internal.stream.SupportedCodecs;
import io.camelmedia.internal.stream.fanout.LiveSource;
import io.camelmedia.internal.stream.relay.TransportFeed;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that the stages of a route have said about a stream.
 *
 * @param selected the streams that {@code select} chose, or null if the route left the choice to us
 * @param transcode null means that packets are copied
 */
public record StreamPlan(
        String name,
        Input input,
        @Nullable List<StreamInfo> selected,
        @Nullable TranscodeSpec transcode) {
    private static final Logger LOG = LoggerFactory.getLogger(StreamPlan.class);

    public static StreamPlan of(String name, Input input) {
        return new StreamPlan(name, input, null, null);
    }

    /** Returns the streams to read: video first, then audio, then subtitles. */
    public List<StreamInfo> streams() {
        List<StreamInfo> streams =
                selected == null ? TrackSelection.usual(input.probe().streams()) : selected;
        return streams.stream().sorted(Comparator.comparing(StreamInfo::type)).toList();
    }

    public MediaInfo info() {
        return input.probe().info(name, input.source().sizeBytes());
    }

    public StreamPlan select(TrackSelection selection) {
        List<StreamInfo> offered = selected == null ? input.probe().streams() : selected;
        return new StreamPlan(name, input, selection.choose(input.label(), input.probe(), offered), transcode);
    }

    public StreamPlan transcode(TranscodeSpec spec) {
        if (transcode != null) {
            throw new MediaException(
                    input.label() + " goes through ffmpeg:transcode twice; give all the options to one step");
        }
        if (spec.start() > 0 && live().isPresent()) {
            throw new MediaException(input.label() + " is live, so it has no start to skip; remove start");
        }
        return new StreamPlan(name, input, selected, spec);
    }

    public Optional<LiveSource> live() {
        return input.source() instanceof LiveSource source ? Optional.of(source) : Optional.empty();
    }

    /** Returns the transport stream that a live input arrives in, unless a stage has changed anything. */
    public Optional<TransportFeed> transport() {
        return live().filter(source -> selected == null
                        && transcode == null
                        && input.probe().container().format().equals("mpegts"))
                .flatMap(LiveSource::transport);
    }

    /** Returns a plan that converts what the output should not get as it is, unless the route itself says how to encode. */
    public StreamPlan fittedTo(SupportedCodecs codecs) {
        List<StreamInfo> unfit = streams().stream()
                .filter(stream -> stream.continuous() && codecs.needs().takes(stream.type()) && codecs.converts(stream))
                .toList();
        if (transcode != null || unfit.isEmpty()) {
            return this;
        }
        LOG.info(
                "{}: converting {} for its output",
                input.label(),
                unfit.stream().map(StreamInfo::codec).distinct().collect(Collectors.joining(" and ")));
        Set<TrackType> types = unfit.stream().map(StreamInfo::type).collect(Collectors.toSet());
        // Audio that has yet to come will be uncompressed too.
        boolean uncompressed = unfit.stream().anyMatch(stream -> stream.codec().equals(Uncompressed.VIDEO));
        return transcode(TranscodeSpec.converting(
                types.contains(TrackType.VIDEO), types.contains(TrackType.AUDIO) || uncompressed));
    }

    /** Returns text that changes whenever the output would. */
    public String fingerprint() {
        return input.source().fingerprint() + stages();
    }

    /** Likewise, for where work that was done is used again. It reads the whole input. */
    public String checksum(Runnable checkpoint) {
        return input.source().checksum(checkpoint) + stages();
    }

    private String stages() {
        return streams().stream().map(StreamInfo::index).toList().toString() + transcode;
    }
}
