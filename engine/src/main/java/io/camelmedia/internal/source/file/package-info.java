/** Files and spooled bytes, and telling whether they are complete. */
@NullMarked
package io.camelmedia.internal.source.file;

import org.jspecify.annotations.NullMarked;
