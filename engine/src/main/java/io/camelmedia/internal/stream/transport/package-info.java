/**
 * What a transport implements to hand media in and take it out: connections that carry MPEG-TS, uncompressed frames or packets, and
 * the sessions and reconnection around them. It uses {@code base}, {@code av}, {@code fanout} and {@code relay}.
 */
@NullMarked
package io.camelmedia.internal.stream.transport;

import org.jspecify.annotations.NullMarked;
