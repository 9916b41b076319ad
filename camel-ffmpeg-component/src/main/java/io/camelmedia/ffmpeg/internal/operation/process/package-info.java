/** The operations that describe, change or decode a stream. They may use the engine, and no other operation. */
@NullMarked
package io.camelmedia.ffmpeg.internal.operation.process;

import org.jspecify.annotations.NullMarked;
