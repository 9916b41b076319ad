/** What the control API needs of HTTP: admitting requests, reading their fields, and answering with JSON, problems and events. */
@NullMarked
package io.camelmedia.app.internal.web;

import org.jspecify.annotations.NullMarked;
