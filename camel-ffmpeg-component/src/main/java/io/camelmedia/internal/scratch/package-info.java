/** Temporary files, and removing those that a failure or a killed process left. It uses only {@code model}. */
@NullMarked
package io.camelmedia.internal.scratch;

import org.jspecify.annotations.NullMarked;
