/** Temporary and private files, and removing those of a killed process. */
@NullMarked
package io.camelmedia.internal.base.files;

import org.jspecify.annotations.NullMarked;
