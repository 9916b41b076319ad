/**
 * Keeps inputs from different folders from sharing an output whose name was derived from theirs. It uses {@code input},
 * {@code sink} and {@code job}, and knows nothing of media.
 */
@NullMarked
package io.camelmedia.internal.naming;

import org.jspecify.annotations.NullMarked;
