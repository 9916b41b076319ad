/** Shows a source's statistics over JMX and, where it is on the class path, in Micrometer. */
@NullMarked
package io.camelmedia.ffmpeg.internal.monitor;

import org.jspecify.annotations.NullMarked;
