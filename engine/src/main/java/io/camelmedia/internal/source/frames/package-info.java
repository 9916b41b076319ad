/** Frames that Java code writes, as a source. */
@NullMarked
package io.camelmedia.internal.source.frames;

import org.jspecify.annotations.NullMarked;
