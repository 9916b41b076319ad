/** Where streams come from. A source may use {@code stream}, the protocols and the catalog, and knows no output. */
@NullMarked
package io.camelmedia.internal.source;

import org.jspecify.annotations.NullMarked;
