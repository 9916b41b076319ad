/**
 * Bounds on what the clients of a Vert.x HTTP server may hold: connections, time and memory. It uses only {@code model},
 * and nothing may load its classes unless Vert.x is there.
 */
@NullMarked
package io.camelmedia.internal.http;

import org.jspecify.annotations.NullMarked;
