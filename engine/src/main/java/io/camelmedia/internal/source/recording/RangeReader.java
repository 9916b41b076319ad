package io.camelmedia.internal.source.recording;

import io.camelmedia.internal.av.CodecParameters;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.catalog.RecordingReader;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link RecordingSource} range. */
public final class RangeReader implements PacketReader {
    private final Container container;
    private final Resources resources = new Resources();
    private final List<OutputTrack> tracks = new ArrayList<>();
    private final RangePackets sequence;
    private final @Nullable FormatConverter redrawing;

    RangeReader(RecordingSource source, Container container, Limits limits, Runnable checkpoint) {
        this.container = container;
        sequence = resources.own(new RangePackets(source.filesToRead(), source.range(), limits, checkpoint));
        try (Resources samples = new Resources()) {
            List<RecordingReader> clips = source.samples().stream()
                    .map(sample -> source.files().stream()
                            .filter(file -> RecordingSource.formatOf(file).equals(RecordingSource.formatOf(sample)))
                            .flatMap(file -> RecordingReader.open(file, limits, checkpoint).stream())
                            .findFirst()
                            .map(samples::own)
                            .orElseThrow(() -> source.recording().nothingIn(source.range())))
                    .toList();
            redrawing = clips.size() == 1
                    ? null
                    : resources.own(new FormatConverter(
                            sequence,
                            clips.stream()
                                    .flatMap(clip -> clip.streams().stream())
                                    .toList(),
                            source.range().until(),
                            limits));
            if (redrawing != null) {
                redrawing.describe(this::add);
            } else {
                List<StreamInfo> streams = clips.get(0).streams();
                IntStream.range(0, streams.size()).forEach(i -> add(clips.get(0).parameters(i), streams.get(i)));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void add(CodecParameters parameters, StreamInfo like) {
        StreamInfo.Video video = like.video();
        tracks.add(Period.track(
                tracks.size(),
                resources.own(parameters),
                video == null ? parameters.audioFormat().timeBase() : Rational.MPEG_CLOCK,
                video == null ? null : video.frameRate(),
                like.labels(),
                true));
    }

    @Override
    public Container container() {
        return container;
    }

    @Override
    public List<StreamInfo> streams() {
        return tracks.stream().map(OutputTrack::source).toList();
    }

    @Override
    public CodecParameters parameters(int stream) {
        return tracks.get(stream).parameters().copy();
    }

    @Override
    public @Nullable Packet read() {
        while (true) {
            Packet packet = redrawing == null ? sequence.read() : redrawing.read();
            if (packet == null) {
                return null;
            }
            if (packet.stream() < tracks.size()) {
                packet.rescale(tracks.get(packet.stream()).timeBase());
                return packet;
            }
            packet.close();
        }
    }

    /** Returns when a time near that of the last packet was recorded. */
    long recordedAt(long time) {
        return sequence.recordedAt(time);
    }

    @Override
    public void close() {
        resources.close();
    }
}
