/** The output of {@code ffmpeg:package}: it publishes segments, and then the manifests that name them. */
@NullMarked
package io.camelmedia.internal.output.packaging;

import org.jspecify.annotations.NullMarked;
