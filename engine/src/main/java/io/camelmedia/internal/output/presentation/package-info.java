/**
 * The model that every manifest is written from: an immutable {@code Presentation} of periods, tracks and segments, with a
 * window. {@code LiveWindow} and {@code LiveParts} keep a live stream's segments between updates, and {@code LiveState} is how
 * they are stored. Nothing here does I/O or reads a clock. It may use {@code base}, {@code av}, {@code stream} and {@code
 * output.encryption}.
 */
@NullMarked
package io.camelmedia.internal.output.presentation;

import org.jspecify.annotations.NullMarked;
