/** Keeping a live source connected, and making periods of what it sends. */
@NullMarked
package io.camelmedia.internal.source.live;

import org.jspecify.annotations.NullMarked;
