/** The bounds on the connections and bodies of an HTTP server on Vert.x. */
@NullMarked
package io.camelmedia.ffmpeg.internal.http;

import org.jspecify.annotations.NullMarked;
