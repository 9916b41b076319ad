/**
 * The folder of recordings, which {@code output.record} writes and {@code source.recording} reads. It may use
 * {@code base} and {@code av}.
 */
@NullMarked
package io.camelmedia.internal.catalog;

import org.jspecify.annotations.NullMarked;
