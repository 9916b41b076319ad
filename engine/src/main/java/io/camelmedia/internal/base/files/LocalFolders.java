package io.camelmedia.internal.base.files;

import java.nio.file.Path;

/** Options that take a folder on this machine. */
public final class LocalFolders {
    private LocalFolders() {}

    /** Returns the path, or throws if it is a URL, which would otherwise become a folder named {@code s3:}. */
    public static Path of(String option, String text) {
        if (text.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+://.*")) {
            throw new IllegalArgumentException(option + " takes a path on this machine, and no "
                    + text.substring(0, text.indexOf(':')) + ":// location");
        }
        return Path.of(text);
    }
}
