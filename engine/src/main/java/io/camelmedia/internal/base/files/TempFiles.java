package io.camelmedia.internal.base.files;

import io.camelmedia.internal.base.text.Causes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes temporary files without hiding the failure that may be under way. */
public final class TempFiles {
    private static final Logger LOG = LoggerFactory.getLogger(TempFiles.class);

    private TempFiles() {}

    public static void delete(@Nullable Path file) {
        try {
            if (file != null && Files.exists(file)) {
                Files.delete(file);
            }
        } catch (IOException e) {
            LOG.warn("The temporary file {} could not be removed: {}", file, Causes.describe(e));
        }
    }
}
