/** The request of an HTTP publisher. */
@NullMarked
package io.camelmedia.internal.protocol.http;

import org.jspecify.annotations.NullMarked;
