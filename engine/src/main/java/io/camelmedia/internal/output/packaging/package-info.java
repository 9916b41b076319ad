/**
 * The output of {@code ffmpeg:package}. The {@link io.camelmedia.internal.output.packaging.Packager} cuts each period, a
 * {@link io.camelmedia.internal.output.packaging.Publication} says when its segments and manifests go out, and the {@link
 * io.camelmedia.internal.output.packaging.Publisher} stores them. It may use the segments, the manifest writers and sinks.
 */
@NullMarked
package io.camelmedia.internal.output.packaging;

import org.jspecify.annotations.NullMarked;
