/** Reading and writing decoded frames from Java, with or without Camel. All of it is a compatibility promise. */
@NullMarked
package io.camelmedia.frames;

import org.jspecify.annotations.NullMarked;
