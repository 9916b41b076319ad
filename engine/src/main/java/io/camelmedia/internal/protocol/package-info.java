/** What the protocols share: their URLs, and a peer's connection and handshake. They know no source and no output. */
@NullMarked
package io.camelmedia.internal.protocol;

import org.jspecify.annotations.NullMarked;
