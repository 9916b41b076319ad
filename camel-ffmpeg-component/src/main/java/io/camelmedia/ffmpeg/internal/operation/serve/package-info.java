/** The operations that hold packaged streams and answer HTTP requests for them. They may use the engine. */
@NullMarked
package io.camelmedia.ffmpeg.internal.operation.serve;

import org.jspecify.annotations.NullMarked;
