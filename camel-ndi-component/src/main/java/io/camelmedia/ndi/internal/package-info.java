/** NDI's part in consumers and producers: discovery, and the layout and times of its frames. It reaches NDI only through {@code runtime}. */
@NullMarked
package io.camelmedia.ndi.internal;

import org.jspecify.annotations.NullMarked;
