/**
 * Writes HLS playlists, as pure functions of a presentation; {@code HlsWriter} is the way in. It may use {@code base}, {@code
 * output.presentation} and {@code output.encryption}.
 */
@NullMarked
package io.camelmedia.internal.output.hls;

import org.jspecify.annotations.NullMarked;
