/** Servers for tests and benchmarks. Each listens on loopback only. */
@NullMarked
package io.camelmedia.peers;

import org.jspecify.annotations.NullMarked;
