/** The outputs that send a stream to a server or a transport. */
@NullMarked
package io.camelmedia.internal.output.push;

import org.jspecify.annotations.NullMarked;
