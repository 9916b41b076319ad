/** MPEG-TS as bytes: handing it to many readers without demuxing it. */
@NullMarked
package io.camelmedia.internal.stream.relay;

import org.jspecify.annotations.NullMarked;
