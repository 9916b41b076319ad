/** The RTMP of a publisher: handshake, chunks, commands and login. */
@NullMarked
package io.camelmedia.internal.protocol.rtmp;

import org.jspecify.annotations.NullMarked;
