/** Posters, series of stills, GIFs and storyboards. */
@NullMarked
package io.camelmedia.internal.process.stills;

import org.jspecify.annotations.NullMarked;
