/** The operations that open a stream. They may use the engine, and no other operation. */
@NullMarked
package io.camelmedia.ffmpeg.internal.operation.source;

import org.jspecify.annotations.NullMarked;
