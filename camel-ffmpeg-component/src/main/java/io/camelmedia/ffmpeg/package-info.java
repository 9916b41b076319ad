/**
 * What users of {@code ffmpeg:} name: the component, its endpoint, the beans that hold their options, and the headers. It may
 * use the operations, which are in {@code internal.operation} and do not know it.
 */
@NullMarked
package io.camelmedia.ffmpeg;

import org.jspecify.annotations.NullMarked;
