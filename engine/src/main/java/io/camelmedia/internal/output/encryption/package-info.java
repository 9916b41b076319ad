/** How segments are protected, and their keys. It may use {@code base} and {@code output.sink}. */
@NullMarked
package io.camelmedia.internal.output.encryption;

import org.jspecify.annotations.NullMarked;
