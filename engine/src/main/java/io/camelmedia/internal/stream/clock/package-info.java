/** Timestamps: repairing those of an input, pacing them, and the grid that segments are cut on. */
@NullMarked
package io.camelmedia.internal.stream.clock;

import org.jspecify.annotations.NullMarked;
