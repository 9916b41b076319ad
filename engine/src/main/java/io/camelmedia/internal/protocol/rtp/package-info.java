/** The tracks and ports of RTP. */
@NullMarked
package io.camelmedia.internal.protocol.rtp;

import org.jspecify.annotations.NullMarked;
