package io.camelmedia.app.internal.check;

import io.camelmedia.internal.base.text.Digests;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.scenarios.StepType;
import java.util.List;
import java.util.Map;

/** A case as its file describes it. Its {@code $stream}, {@code $folder} and {@code $port1} are filled in as it runs. */
public record Case(String file, String name, List<Action> steps) {
    /** One step. Times are microseconds. */
    public record Action(StepType type, Map<String, String> options, long delay, long timeout) {}

    /** Returns text that is safe in a path, and that no other case has. */
    public String id() {
        String words = Values.plain(name).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
        return words.substring(0, Math.min(words.length(), 40)) + "-"
                + Digests.of(file + "\n" + name).substring(0, 8);
    }
}
