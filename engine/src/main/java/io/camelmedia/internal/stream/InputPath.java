package io.camelmedia.internal.stream;

import io.camelmedia.internal.base.text.Digests;
import java.util.Optional;

/** Where an input came from, and the names that are derived from that. */
public final class InputPath {
    private final String relative;
    private final Provenance mark;
    private final String name;
    private final String nameWithFolders;

    /**
     * Derives the names.
     *
     * @param folder text that tells the input's folder from any other: a full path, or a store and a prefix
     * @param relative the path below the inbox, bucket or host, with {@code /} between folders
     */
    public InputPath(String folder, String relative) {
        this.relative = relative;
        int slash = relative.lastIndexOf('/') + 1;
        mark = new Provenance(Digests.of(folder).substring(0, 16), relative.substring(slash));
        name = baseName(mark.file());
        nameWithFolders = (relative.substring(0, slash) + name).replaceAll("^/+|(?<=/)/+", "");
    }

    /** Returns the path of a key in a store. */
    public static InputPath in(String store, String key) {
        return new InputPath(store + "/" + key.substring(0, key.lastIndexOf('/') + 1), key);
    }

    public static String baseName(String fileName) {
        int dot = fileName.lastIndexOf('.');
        return dot > 0 ? fileName.substring(0, dot) : fileName;
    }

    public String relative() {
        return relative;
    }

    public Provenance mark() {
        return mark;
    }

    public String name() {
        return name;
    }

    public String nameWithFolders() {
        return nameWithFolders;
    }

    /** Returns this if a name is one that it gave out. An equal one that a route has set is the route's own. */
    @SuppressWarnings("ReferenceEquality")
    public Optional<InputPath> ifItGave(String candidate) {
        return candidate == name || candidate == nameWithFolders ? Optional.of(this) : Optional.empty();
    }
}
