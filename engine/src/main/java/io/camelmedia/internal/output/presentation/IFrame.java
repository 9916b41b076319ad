package io.camelmedia.internal.output.presentation;

import com.fasterxml.jackson.annotation.JsonFormat;

/**
 * Where a keyframe lies.
 *
 * @param time in its track's ticks
 * @param segment the number of its segment, from 1
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record IFrame(long time, int segment, int offset, int length) {}
