/** Writes an MPD, as a pure function of a presentation. */
@NullMarked
package io.camelmedia.internal.output.dash;

import org.jspecify.annotations.NullMarked;
