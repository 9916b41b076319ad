/** Cuts tracks into segments. It stores nothing, and may use {@code stream} and the presentation model. */
@NullMarked
package io.camelmedia.internal.output.segments;

import org.jspecify.annotations.NullMarked;
