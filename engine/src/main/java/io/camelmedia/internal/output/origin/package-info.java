/** Answering viewers from memory or from a folder, whatever the HTTP server. */
@NullMarked
package io.camelmedia.internal.output.origin;

import org.jspecify.annotations.NullMarked;
