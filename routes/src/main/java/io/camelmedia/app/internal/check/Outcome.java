package io.camelmedia.app.internal.check;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a case has ended.
 *
 * @param failure which step failed and why, or null if it passed
 * @param snapshots JPEG files
 */
public record Outcome(Case of, @Nullable String failure, double seconds, List<String> log, List<byte[]> snapshots) {}
