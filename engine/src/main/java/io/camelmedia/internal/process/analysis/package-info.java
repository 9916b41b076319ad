/** What reading the packets of a seekable input shows, without decoding them. */
@NullMarked
package io.camelmedia.internal.process.analysis;

import org.jspecify.annotations.NullMarked;
