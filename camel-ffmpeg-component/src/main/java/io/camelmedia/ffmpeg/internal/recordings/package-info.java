/** Answers HTTP requests for a range of a recording, by joining its source to an output. */
@NullMarked
package io.camelmedia.ffmpeg.internal.recordings;

import org.jspecify.annotations.NullMarked;
