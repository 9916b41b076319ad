/** The output that writes one file. */
@NullMarked
package io.camelmedia.internal.output.file;

import org.jspecify.annotations.NullMarked;
