/**
 * Keeps inputs from different folders from sharing an output. It may use {@code base}, {@code stream} and
 * {@code output.sink}.
 */
@NullMarked
package io.camelmedia.internal.output.naming;

import org.jspecify.annotations.NullMarked;
