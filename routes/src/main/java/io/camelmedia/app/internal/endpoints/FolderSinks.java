package io.camelmedia.app.internal.endpoints;

import java.nio.file.Path;
import org.apache.camel.CamelContext;
import org.apache.camel.component.file.FileEndpoint;

/** Folders as sinks. */
public final class FolderSinks {
    private FolderSinks() {}

    /** Makes {@code sink=NAME} mean a folder, whatever characters its path has that a URI would read otherwise. */
    public static FileEndpoint bind(CamelContext context, String name, Path folder) {
        FileEndpoint files = context.getEndpoint("file:" + name, FileEndpoint.class);
        files.setFile(folder.toAbsolutePath().normalize().toFile());
        context.getRegistry().bind(name, files);
        return files;
    }
}
