/**
 * The output that writes recordings, and the upkeep of their folder. It may use {@code base}, {@code av},
 * {@code stream}, {@code catalog} and {@code output.sink}.
 */
@NullMarked
package io.camelmedia.internal.output.record;

import org.jspecify.annotations.NullMarked;
