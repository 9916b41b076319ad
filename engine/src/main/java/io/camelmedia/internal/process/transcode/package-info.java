/** Planning ladders and encoder settings, and the workers that carry them out. */
@NullMarked
package io.camelmedia.internal.process.transcode;

import org.jspecify.annotations.NullMarked;
