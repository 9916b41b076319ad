/**
 * Where every source meets every output: a stream is a series of periods on one timeline, which a {@code Source} gives
 * and an {@code Output} takes. It may use {@code base} and {@code av}.
 */
@NullMarked
package io.camelmedia.internal.stream;

import org.jspecify.annotations.NullMarked;
