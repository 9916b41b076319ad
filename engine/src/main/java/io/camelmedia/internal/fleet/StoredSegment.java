package io.camelmedia.internal.fleet;

import io.camelmedia.internal.output.presentation.IFrame;
import io.camelmedia.internal.output.presentation.Segment;
import io.camelmedia.internal.stream.TrackRange;
import java.util.List;

/**
 * A segment that the sink has acknowledged, and that is not its track's last.
 *
 * @param number from 1
 * @param span in the packets' own times
 */
record StoredSegment(String track, int number, TrackRange span, Segment segment, List<IFrame> keyframes) {}
