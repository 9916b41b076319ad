/**
 * The folder of recordings, which {@code output.record} writes and {@code source.recording} reads. It knows neither of
 * them.
 */
@NullMarked
package io.camelmedia.internal.catalog;

import org.jspecify.annotations.NullMarked;
