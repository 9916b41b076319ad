/**
 * Where streams come from. A finite source gives periods, and leaves it to others to join them. A source may use
 * {@code stream}, the protocols and the catalog, and knows no process and no output.
 */
@NullMarked
package io.camelmedia.internal.source;

import org.jspecify.annotations.NullMarked;
