/**
 * What an output needs of the place that stores its files. The sinks that are Camel endpoints are in the component. It
 * may use only {@code base}.
 */
@NullMarked
package io.camelmedia.internal.output.sink;

import org.jspecify.annotations.NullMarked;
