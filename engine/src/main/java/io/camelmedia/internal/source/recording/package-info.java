/** A range of a recording, as a finite source or played in real time. */
@NullMarked
package io.camelmedia.internal.source.recording;

import org.jspecify.annotations.NullMarked;
