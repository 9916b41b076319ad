/** Endpoints whose options are set from Java, so that a user's text never passes through a URI. It uses only Camel. */
@NullMarked
package io.camelmedia.app.internal.endpoints;

import org.jspecify.annotations.NullMarked;
