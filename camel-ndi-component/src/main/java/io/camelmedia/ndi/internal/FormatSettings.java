package io.camelmedia.ndi.internal;

import io.camelmedia.ndi.internal.runtime.Receiver;

/**
 * How an endpoint exchanges video and audio with the runtime.
 *
 * @param matrix that of YCbCr video, or {@link io.camelmedia.internal.base.format.Colour#UNSPECIFIED} to go by its size
 * @param fullScale the NDI sample that stands for our 1.0. In NDI, 1.0 is only the reference level, with headroom above it
 */
public record FormatSettings(Receiver.ColourFormat colours, int matrix, float fullScale) {}
