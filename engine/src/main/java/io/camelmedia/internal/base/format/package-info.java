/** What a track is: its video or audio format, its codec headers, and the limits on it. No native code, no threads. */
@NullMarked
package io.camelmedia.internal.base.format;

import org.jspecify.annotations.NullMarked;
