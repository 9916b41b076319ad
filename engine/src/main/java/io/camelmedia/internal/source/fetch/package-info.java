/** Fetching URLs, past one access check. */
@NullMarked
package io.camelmedia.internal.source.fetch;

import org.jspecify.annotations.NullMarked;
