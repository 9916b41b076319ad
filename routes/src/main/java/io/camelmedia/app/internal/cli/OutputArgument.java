package io.camelmedia.app.internal.cli;

import io.camelmedia.ffmpeg.internal.sink.SinkEndpoints;
import io.camelmedia.internal.base.text.Names;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A command's OUTDIR argument, which is a folder or a store's URI, and never an expression. */
final class OutputArgument {
    /** One letter is a drive of Windows. */
    private static final Pattern SCHEME = Pattern.compile("(?s)([A-Za-z][A-Za-z0-9+._-]+):.*");

    private final String text;
    private final boolean folder;

    private OutputArgument(String text, boolean folder) {
        this.text = text;
        this.folder = folder;
    }

    static OutputArgument of(Path folder) {
        return new OutputArgument(folder.toString(), true);
    }

    static OutputArgument parse(String argument) {
        Matcher uri = SCHEME.matcher(argument);
        if (!uri.matches()) {
            return new OutputArgument(argument, true);
        }
        if (!SinkEndpoints.isStore(uri.group(1))) {
            throw new UsageException(
                    "Nothing can be stored at " + uri.group(1) + ":; OUTDIR is a folder, or begins with "
                            + SinkEndpoints.STORES + ". For a folder with a colon in its name, begin with ./");
        }
        return new OutputArgument(argument, false);
    }

    /** Returns the value of the option {@code sink}. */
    String bind(CamelRunner engine) {
        if (folder) {
            engine.bindFolder(Path.of(text));
            return CamelRunner.FOLDER;
        }
        // Camel would take two braces for a placeholder.
        return text.replaceAll("(?<!RAW)\\{", "%7B");
    }

    /** Returns where a file of the result is, with no password or signature. */
    String locate(String path) {
        if (folder) {
            return Path.of(text).resolve(path).toString();
        }
        return SinkEndpoints.shown(text) + (text.matches("(?is)https?:.*") ? Names.encode(path) : path);
    }
}
