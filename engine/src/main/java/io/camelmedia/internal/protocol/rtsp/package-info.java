/** The RTSP session of a publisher. */
@NullMarked
package io.camelmedia.internal.protocol.rtsp;

import org.jspecify.annotations.NullMarked;
