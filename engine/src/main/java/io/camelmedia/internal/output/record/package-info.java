/** The output that writes recordings, and the upkeep of their folder. */
@NullMarked
package io.camelmedia.internal.output.record;

import org.jspecify.annotations.NullMarked;
