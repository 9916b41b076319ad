/** The control database. */
@NullMarked
package io.camelmedia.app.internal.store;

import org.jspecify.annotations.NullMarked;
