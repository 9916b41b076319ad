/** One live stream handed to many readers, each through a bounded queue of its own. */
@NullMarked
package io.camelmedia.internal.stream.fanout;

import org.jspecify.annotations.NullMarked;
