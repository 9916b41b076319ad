/**
 * The outputs that send a stream to a server or a transport. It may use {@code base}, {@code av}, {@code stream},
 * {@code protocol} and {@code output.file}.
 */
@NullMarked
package io.camelmedia.internal.output.push;

import org.jspecify.annotations.NullMarked;
