/** The operations on a folder of recordings. They may use the engine, and the sinks of the output operations. */
@NullMarked
package io.camelmedia.ffmpeg.internal.operation.recording;

import org.jspecify.annotations.NullMarked;
