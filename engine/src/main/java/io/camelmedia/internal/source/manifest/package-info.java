/** HLS and DASH as input, on demand and live. */
@NullMarked
package io.camelmedia.internal.source.manifest;

import org.jspecify.annotations.NullMarked;
