/** The operations that write a stream or its stills to a sink, a file or a server. They may use the engine. */
@NullMarked
package io.camelmedia.ffmpeg.internal.operation.output;

import org.jspecify.annotations.NullMarked;
