/**
 * The output that writes one file. It may use {@code base}, {@code av}, {@code stream} and {@code output.sink}.
 */
@NullMarked
package io.camelmedia.internal.output.file;

import org.jspecify.annotations.NullMarked;
