/**
 * Answers viewers from memory or from a folder, whatever the HTTP server. It may use {@code base} and
 * {@code output.sink}.
 */
@NullMarked
package io.camelmedia.internal.output.origin;

import org.jspecify.annotations.NullMarked;
