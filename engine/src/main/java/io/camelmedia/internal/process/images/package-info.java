/** Decoded frames as images: upright, in the layouts that Java code uses, and in image files. */
@NullMarked
package io.camelmedia.internal.process.images;

import org.jspecify.annotations.NullMarked;
