package io.camelmedia.internal.fleet;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.av.ByteSource;
import io.camelmedia.internal.av.Demuxer;
import io.camelmedia.internal.av.PacketReader;
import io.camelmedia.internal.base.format.Limits;
import io.camelmedia.internal.base.format.StreamInfo;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.job.Resources;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.base.text.Urls;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.source.fetch.AccessPolicy;
import io.camelmedia.internal.source.fetch.RemoteFile;
import io.camelmedia.internal.source.file.FileSource;
import io.camelmedia.internal.stream.JoinedReader;
import io.camelmedia.internal.stream.Probe;
import io.camelmedia.internal.stream.Source;
import io.camelmedia.internal.stream.SourceReader;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Where a worker may read: below one folder, or below one URL. */
public record AllowedInputs(String root, Retries retries) {
    public AllowedInputs {
        root = web(root) && !root.endsWith("/") ? root + "/" : root;
    }

    private static boolean web(String location) {
        return location.matches("(?is)https?://.+");
    }

    /** Opens a task's input, with no reading of its first packets. */
    Source open(Task.Source source, Resources until, Job job) {
        URI uri = Urls.parse(source.url());
        String label = Values.printable(Urls.fileName(uri));
        if (web(root) != web(source.url())
                || (web(root)
                        && (!uri.toString().startsWith(root)
                                || List.of(uri.getPath().split("[/\\\\]")).contains("..")))) {
            throw new MediaException(
                    Urls.shown(uri) + " is not below " + Secrets.redact(root) + ", the only inputs of this worker");
        }
        if (web(root)) {
            AccessPolicy access = new AccessPolicy(
                    Values.plain(root).startsWith("https") ? Set.of("https") : Set.of("http", "https"), null);
            return new KnownSource(label, new RemoteFile(uri, source.bytes(), access, retries, job), source);
        }
        FileSource file = FileSource.of(new AccessPolicy(Set.of("file"), Path.of(root)).confine(Path.of(uri)));
        file.acquire();
        until.own(file::release);
        if (file.size() != source.bytes()) {
            throw new MediaException(label + " has changed since its job began; run the job again");
        }
        return new KnownSource(label, file, source);
    }

    private record KnownSource(String label, ByteSource bytes, Task.Source source) implements Source {
        @Override
        public Probe probe(Limits limits, Job job) {
            try (PacketReader reader = JoinedReader.open(this, limits, job::advance)) {
                List<StreamInfo> streams = new ArrayList<>(reader.streams());
                for (Task.Track track : source.tracks()) {
                    if (track.frameRate() != null) {
                        streams.set(
                                track.index(), streams.get(track.index()).measured(track.start(), track.frameRate()));
                    }
                }
                return new Probe(reader.container(), List.copyOf(streams));
            }
        }

        @Override
        public SourceReader open(Limits limits, Runnable checkpoint) {
            return SourceReader.of(new Demuxer(bytes, label, limits, checkpoint));
        }

        @Override
        public String fingerprint() {
            return source.url();
        }
    }
}
