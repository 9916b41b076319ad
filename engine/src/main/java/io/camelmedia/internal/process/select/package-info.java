/** Choosing tracks. */
@NullMarked
package io.camelmedia.internal.process.select;

import org.jspecify.annotations.NullMarked;
