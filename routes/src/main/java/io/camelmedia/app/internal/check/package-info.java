/** Scenarios and load: reading and running cases, the built-in steps, the reports, and many streams at once. */
@NullMarked
package io.camelmedia.app.internal.check;

import org.jspecify.annotations.NullMarked;
