/**
 * Waits on a port for one RTMP, RTSP or HTTP publisher. Java owns every socket and decides from what the publisher sent;
 * FFmpeg gets only the media of one that was admitted, and never sees a key. No message quotes what a peer sent.
 */
@NullMarked
package io.camelmedia.internal.listen;

import org.jspecify.annotations.NullMarked;
