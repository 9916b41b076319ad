/**
 * What the stages of a route have asked for, and the pipeline that carries it out between a source and an output. It
 * sees both only through {@code stream}.
 */
@NullMarked
package io.camelmedia.internal.process;

import org.jspecify.annotations.NullMarked;
