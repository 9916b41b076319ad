/** The test pattern. */
@NullMarked
package io.camelmedia.internal.source.pattern;

import org.jspecify.annotations.NullMarked;
