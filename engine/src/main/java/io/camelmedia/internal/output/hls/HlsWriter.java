package io.camelmedia.internal.output.hls;

import io.camelmedia.internal.output.presentation.Presentation;

/** Writes a presentation's playlists: RFC 8216, and its second edition for low latency. Tracks are named by their ids. */
public final class HlsWriter {
    public static final String CONTENT_TYPE = "application/vnd.apple.mpegurl";

    private HlsWriter() {}

    public static String master(Presentation presentation) {
        return new MasterPlaylist(presentation).write();
    }

    /** Writes the playlist of one of the newest period's tracks. */
    public static String media(Presentation presentation, String id) {
        return new MediaPlaylist(presentation, id, false).write();
    }

    /** Writes the I-frame playlist of a track that has keyframes. */
    public static String iFrames(Presentation presentation, String id) {
        return new MediaPlaylist(presentation, id, true).write();
    }
}
