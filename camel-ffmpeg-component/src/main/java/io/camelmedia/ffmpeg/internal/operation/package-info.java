/**
 * What every operation of {@code ffmpeg:} is made of. The operations are in the packages below, by role. They turn
 * exchanges and options into plans for the engine, and hold no media logic.
 */
@NullMarked
package io.camelmedia.ffmpeg.internal.operation;

import org.jspecify.annotations.NullMarked;
