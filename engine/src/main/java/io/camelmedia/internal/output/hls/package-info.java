/** Writes HLS playlists, as pure functions of a presentation. */
@NullMarked
package io.camelmedia.internal.output.hls;

import org.jspecify.annotations.NullMarked;
