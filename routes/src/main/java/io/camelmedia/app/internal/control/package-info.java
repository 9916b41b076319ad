/** The server behind {@code camel-media serve}: its parts put together, and its jobs, recordings and NDI inventory. */
@NullMarked
package io.camelmedia.app.internal.control;

import org.jspecify.annotations.NullMarked;
