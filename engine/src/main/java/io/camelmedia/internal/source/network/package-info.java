/** The ways to reach a live source: listeners, UDP, HTTP, devices and the protocols of FFmpeg. */
@NullMarked
package io.camelmedia.internal.source.network;

import org.jspecify.annotations.NullMarked;
