/**
 * What the component needs to make an endpoint of a URI: the list of operations, and the checks of its parameters. It
 * may use the operations.
 */
@NullMarked
package io.camelmedia.ffmpeg.internal.endpoint;

import org.jspecify.annotations.NullMarked;
