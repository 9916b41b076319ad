package io.camelmedia.internal.output.file;

import io.camelmedia.api.OutputException;
import io.camelmedia.api.TrackType;
import io.camelmedia.api.WriteResult;
import io.camelmedia.internal.av.AvException;
import io.camelmedia.internal.av.ContainerFormat;
import io.camelmedia.internal.av.Muxer;
import io.camelmedia.internal.av.Packet;
import io.camelmedia.internal.base.Rational;
import io.camelmedia.internal.base.files.TempFiles;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.text.Causes;
import io.camelmedia.internal.output.sink.OutputLocks;
import io.camelmedia.internal.stream.Output;
import io.camelmedia.internal.stream.OutputTrack;
import io.camelmedia.internal.stream.Period;
import io.camelmedia.internal.stream.StreamEnd;
import io.camelmedia.internal.stream.SupportedCodecs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes to a hidden file beside the target and renames it when complete, so nobody ever reads half a file. */
public final class FileOutput implements Output<WriteResult> {
    private static final Set<String> MP4_FAMILY = Set.of("mp4", "mov", "ipod");

    private final String name;
    private final String label;
    private final Path target;
    private final ContainerFormat format;
    private final UsualCodecs codecs;
    private final Path partial;
    private final Resources resources = new Resources();
    private @Nullable Muxer muxer;

    /** Claims the file. */
    public FileOutput(String name, Path target, ContainerFormat format, Job job) {
        this.name = name;
        label = job.label();
        this.target = target.toAbsolutePath().normalize();
        this.format = format;
        codecs = new UsualCodecs(format);
        if (Files.isDirectory(this.target)) {
            throw new OutputException(target + " is a folder; name a file in it");
        }
        partial = this.target.resolveSibling(".camel-media-" + UUID.randomUUID() + ".part");
        resources.own(OutputLocks.inThisJvm(this.target.toString(), target.toString()));
        resources.own(() -> TempFiles.delete(partial));
    }

    @Override
    public SupportedCodecs codecs() {
        return codecs;
    }

    @Override
    public void begin(Period period) {
        try {
            Path folder = Objects.requireNonNull(target.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Muxer opened = resources.own(Muxer.toFile(format.name(), partial));
            for (OutputTrack track : period.tracks()) {
                Rational timeBase = track.type() == TrackType.SUBTITLE ? new Rational(1, 1000) : track.timeBase();
                opened.addStream(
                        track.parameters(),
                        timeBase,
                        track.frameRate(),
                        track.source().labels());
            }
            // With its index first, a file plays while it downloads.
            opened.start(MP4_FAMILY.contains(format.name()) ? Map.of("movflags", "+faststart") : Map.of());
            muxer = opened;
        } catch (IOException | AvException e) {
            throw failure(e);
        }
    }

    @Override
    public void write(int track, Packet packet) {
        Muxer open = Objects.requireNonNull(muxer);
        try (packet) {

            open.retime(track, packet, 0);
            open.write(track, packet);
        } catch (AvException e) {
            throw failure(e);
        }
    }

    @Override
    public WriteResult finish(StreamEnd end) {
        end.requireMedia(label);
        try {
            try (Muxer open = Objects.requireNonNull(muxer)) {
                open.finish();
            }
            long size = Files.size(partial);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            return new WriteResult(name, target.toString(), end.seconds(), size, end.damagedPackets());
        } catch (IOException | AvException e) {
            throw failure(e);
        }
    }

    private OutputException failure(Exception cause) {
        return new OutputException(target + " could not be written: " + Causes.describe(cause), cause);
    }

    @Override
    public void close() {
        resources.close();
    }
}
