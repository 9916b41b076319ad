/**
 * A file that is packaged in several runs: checkpoints to resume from, tasks for workers, and their results. It may
 * use {@code base}, {@code av}, {@code stream}, {@code source}, {@code process} and {@code output}, and none of them
 * uses it.
 */
@NullMarked
package io.camelmedia.internal.fleet;

import org.jspecify.annotations.NullMarked;
