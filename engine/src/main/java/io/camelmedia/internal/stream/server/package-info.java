/**
 * Many named streams on one port, in any protocol: who is admitted, publishers that return or take over, and readers. The
 * protocol owns the sockets and the media. It uses {@code stream.transport}.
 */
@NullMarked
package io.camelmedia.internal.stream.server;

import org.jspecify.annotations.NullMarked;
