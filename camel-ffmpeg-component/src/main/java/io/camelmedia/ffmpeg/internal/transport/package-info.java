/**
 * Camel's side of a transport such as SRT or NDI: the bases of its component, options, consumers and producers. A transport uses
 * nothing else of this jar's internals, and of the engine only {@code base}, {@code protocol}, {@code stream.transport} and
 * {@code stream.server}.
 */
@NullMarked
package io.camelmedia.ffmpeg.internal.transport;

import org.jspecify.annotations.NullMarked;
