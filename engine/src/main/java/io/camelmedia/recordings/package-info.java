/** The catalog of a folder of recordings, from Java. All of it is a compatibility promise. */
@NullMarked
package io.camelmedia.recordings;

import org.jspecify.annotations.NullMarked;
