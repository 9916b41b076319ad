/** Making periods of unlike formats into one format. It may use {@code stream} and the images, and knows no source. */
@NullMarked
package io.camelmedia.internal.process.join;

import org.jspecify.annotations.NullMarked;
