/**
 * Writes an MPD, as a pure function of a presentation; {@code DashWriter} is the way in. It may use {@code base}, {@code
 * output.presentation} and {@code output.encryption}.
 */
@NullMarked
package io.camelmedia.internal.output.dash;

import org.jspecify.annotations.NullMarked;
