package io.camelmedia.internal.output.naming;

import io.camelmedia.api.MediaException;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.stream.InputPath;
import io.camelmedia.internal.stream.Provenance;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lets an input write under a name that was derived from its own only if no input from another folder has. Safe for many threads. */
public final class DerivedNames {
    private static final Logger LOG = LoggerFactory.getLogger(DerivedNames.class);
    private static final int MOST_REMEMBERED = 20_000;

    private final List<Writer> writers = new ArrayList<>();
    /** The latest outputs whose marks cannot be read back, by place. */
    private final Map<String, Provenance> remembered = new LinkedHashMap<>();

    private record Writer(String place, Provenance mark) {}

    /**
     * Does work that writes an output, unless that belongs to an input from another folder.
     *
     * @param input null if the route named the output, which then replaces whatever is there
     */
    public <R> R write(@Nullable InputPath input, ProvenanceStore output, Job job, Supplier<R> work) {
        return claim(input, output, true, job, work);
    }

    /** Likewise for work that adds to an output, where one of unknown origin is no cause for a warning. */
    public <R> R add(@Nullable InputPath input, ProvenanceStore output, Job job, Supplier<R> work) {
        return claim(input, output, false, job, work);
    }

    private <R> R claim(
            @Nullable InputPath input, ProvenanceStore output, boolean replaces, Job job, Supplier<R> work) {
        if (input == null) {
            return work.get();
        }
        Writer writer = new Writer(output.place(), input.mark());
        enter(writer, input);
        try {
            output.read(job).or(() -> recall(writer.place)).ifPresent(earlier -> {
                refuseOtherFolder(earlier, input, writer.place);
                if (replaces || !earlier.equals(ProvenanceStore.UNKNOWN)) {
                    warnOfReplacing(earlier, input, writer.place);
                }
            });
            R result = work.get();
            output.write(writer.mark, job);
            remember(writer, output.read(job).isEmpty());
            return result;
        } finally {
            leave(writer);
        }
    }

    /** Throws if an output that the work does not replace, but adds files to, belongs to an input from another folder. */
    public static void check(@Nullable InputPath input, ProvenanceStore output, Job job) {
        if (input != null) {
            output.read(job).ifPresent(earlier -> refuseOtherFolder(earlier, input, output.place()));
        }
    }

    private static void refuseOtherFolder(Provenance earlier, InputPath input, String place) {
        if (!earlier.equals(ProvenanceStore.UNKNOWN)
                && !earlier.folder().equals(input.mark().folder())) {
            throw new MediaException(Values.printable(input.relative()) + " would get the same name as "
                    + Values.printable(earlier.file()) + " from another folder, whose output is "
                    + Values.printable(place)
                    + "; name it with the CamelMediaName header or the option name, or set keepFolders=true if both are below one inbox or bucket."
                    + " To replace that output, delete it first");
        }
    }

    private static void warnOfReplacing(Provenance earlier, InputPath input, String place) {
        if (!earlier.file().equals(input.mark().file())) {
            LOG.warn(
                    "{} takes the name of {}, whose output is {}; to keep them apart, name it with the CamelMediaName header",
                    Values.printable(input.relative()),
                    earlier.equals(ProvenanceStore.UNKNOWN) ? "an unknown input" : Values.printable(earlier.file()),
                    Values.printable(place));
        }
    }

    private synchronized void enter(Writer writer, InputPath input) {
        writers.stream()
                .filter(other -> other.place.equals(writer.place))
                .forEach(other -> refuseOtherFolder(other.mark, input, writer.place));
        writers.add(writer);
    }

    private synchronized void leave(Writer writer) {
        writers.remove(writer);
    }

    private synchronized Optional<Provenance> recall(String place) {
        return Optional.ofNullable(remembered.get(place));
    }

    private synchronized void remember(Writer writer, boolean unreadable) {
        remembered.remove(writer.place);
        if (unreadable) {
            remembered.put(writer.place, writer.mark);
        }
        if (remembered.size() > MOST_REMEMBERED) {
            remembered.remove(remembered.keySet().iterator().next());
        }
    }
}
