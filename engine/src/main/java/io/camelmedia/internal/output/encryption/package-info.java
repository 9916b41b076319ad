/** How segments are protected, and their keys. */
@NullMarked
package io.camelmedia.internal.output.encryption;

import org.jspecify.annotations.NullMarked;
