/**
 * What a transport implements to hand media in and take it out: a {@link io.camelmedia.internal.stream.transport.Connection} that
 * carries MPEG-TS, raw frames or packets, and the sessions and reconnection around it. It uses {@code fanout} and {@code relay}.
 */
@NullMarked
package io.camelmedia.internal.stream.transport;

import org.jspecify.annotations.NullMarked;
