/**
 * Cuts tracks into segments and muxes them in memory, for files and live streams alike. A {@link
 * io.camelmedia.internal.output.segments.CutRule} decides where, from times alone. It stores nothing, and may use
 * {@code stream} and the presentation model.
 */
@NullMarked
package io.camelmedia.internal.output.segments;

import org.jspecify.annotations.NullMarked;
