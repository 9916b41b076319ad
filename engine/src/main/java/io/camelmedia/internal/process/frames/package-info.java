/** Decoding one track for Java code, with exact seeking. */
@NullMarked
package io.camelmedia.internal.process.frames;

import org.jspecify.annotations.NullMarked;
