/** The {@code camel-media} command line: one class for each command, on top of the components' endpoints. */
@NullMarked
package io.camelmedia.app.internal.cli;

import org.jspecify.annotations.NullMarked;
