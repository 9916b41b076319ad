package io.camelmedia.internal.stream;

/**
 * What an output keeps of the input that it is named after. Outputs are often public, so it does not spell out the folder.
 *
 * @param folder a digest of the folder's path or URL
 * @param file the file's name, with its extension
 */
public record Provenance(String folder, String file) {}
