/** Pipelines: what an operator says of one, and the routes that it becomes. */
@NullMarked
package io.camelmedia.app.internal.restream;

import org.jspecify.annotations.NullMarked;
