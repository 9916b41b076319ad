/** Delivers finished files to a Camel endpoint. None of Camel's types reach the engine through it. */
@NullMarked
package io.camelmedia.ffmpeg.internal.sink;

import org.jspecify.annotations.NullMarked;
