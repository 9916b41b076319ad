/** Time, fractions, sizes and other small types. Everything under {@code base} is plain Java, and may use only the API. */
@NullMarked
package io.camelmedia.internal.base;

import org.jspecify.annotations.NullMarked;
