package io.camelmedia.internal.base.text;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts a failure into words for a user. */
public final class Causes {
    private static final int DEEPEST = 16;

    private Causes() {}

    /** Returns a failure and its causes, outermost first. */
    public static List<Throwable> chain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST)
                .toList();
    }

    /** Returns what the innermost cause says. */
    public static String describe(Throwable failure) {
        List<Throwable> chain = chain(failure);
        Throwable root = chain.get(chain.size() - 1);
        // These three give the path alone as their message.
        if (root instanceof NoSuchFileException) {
            return root.getMessage() + " does not exist";
        }
        if (root instanceof AccessDeniedException) {
            return "no permission for " + root.getMessage();
        }
        if (root instanceof FileAlreadyExistsException) {
            return root.getMessage() + " is in the way";
        }
        return root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
    }
}
