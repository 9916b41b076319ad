/** Keeping inputs from different folders from sharing an output. */
@NullMarked
package io.camelmedia.internal.output.naming;

import org.jspecify.annotations.NullMarked;
