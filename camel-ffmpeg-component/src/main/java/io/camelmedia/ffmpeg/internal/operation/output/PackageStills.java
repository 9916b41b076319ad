package io.camelmedia.ffmpeg.internal.operation.output;

import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.packaging.Packager;
import io.camelmedia.internal.output.presentation.PackageSpec;
import io.camelmedia.internal.output.sink.OutputFile;
import io.camelmedia.internal.output.sink.Payload;
import io.camelmedia.internal.process.images.ImageFormat;
import io.camelmedia.internal.process.stills.Poster;
import io.camelmedia.internal.process.stills.StillMaker;
import io.camelmedia.internal.process.stills.StillTime;
import io.camelmedia.internal.process.stills.Storyboard;
import io.camelmedia.internal.process.transcode.Ladder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The poster and the storyboard of {@code ffmpeg:package}. */
final class PackageStills {
    static final String TILE = "160x160";

    private final @Nullable StillTime poster;
    private final boolean storyboard;
    private final long interval;

    PackageStills(Options options) {
        poster = enabled(options.optional("poster")) ? options.parse("poster", StillTime::parse) : null;
        storyboard = enabled(options.optional("storyboard"));
        String text = Values.plain(options.text("storyboard", ""));
        interval = !storyboard || Set.of("auto", "true").contains(text)
                ? 0
                : Values.duration("storyboard", text, 10 * Time.MILLISECOND, Time.NEVER);
    }

    private static boolean enabled(@Nullable String option) {
        return option != null && !Values.plain(option).equals("false");
    }

    boolean wanted() {
        return poster != null || storyboard;
    }

    /** Returns what makes each maker from the output's duration. */
    List<LongFunction<StillMaker>> makers(PackageSpec spec, Packager.Destination destination, Job job) {
        StillMaker.Output output = (file, type, bytes) -> destination
                .sink()
                .put(
                        new OutputFile(
                                destination.name(),
                                (spec.flat() ? "" : destination.name() + "/") + file,
                                type,
                                OutputFile.REPLACEABLE),
                        Payload.inMemory(bytes),
                        job);
        List<LongFunction<StillMaker>> makers = new ArrayList<>();
        StillTime at = poster;
        if (at != null) {
            makers.add(duration -> new Poster(at, duration, job.label(), style(Ladder.SAME_SIZE), output));
        }
        if (storyboard) {
            makers.add(duration -> new Storyboard(
                    interval > 0 ? interval : Storyboard.usualInterval(duration), style(Ladder.ofSize(TILE)), output));
        }
        return makers;
    }

    private static StillMaker.Style style(Ladder size) {
        return new StillMaker.Style(ImageFormat.JPEG, size.rungs().get(0), SnapshotOperation.QUALITY);
    }
}
