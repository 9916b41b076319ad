/** The trial encodes of {@code ladder=per-title}. */
@NullMarked
package io.camelmedia.internal.process.pertitle;

import org.jspecify.annotations.NullMarked;
