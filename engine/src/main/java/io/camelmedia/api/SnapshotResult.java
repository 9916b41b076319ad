package io.camelmedia.api;

/**
 * What {@code ffmpeg:snapshot} has stored, when that is more than one image.
 *
 * @param images how many stills or storyboard sheets
 * @param path in the sink: the storyboard's WebVTT index, or the last still
 */
public record SnapshotResult(String name, int images, String path) {}
