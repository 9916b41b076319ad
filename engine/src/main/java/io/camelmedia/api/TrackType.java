package io.camelmedia.api;

/** What a track carries. */
public enum TrackType {
    VIDEO,
    AUDIO,
    SUBTITLE,
    /** Cover art or a thumbnail, which containers store as if it were video. */
    IMAGE,
    /** Time codes, hint tracks, fonts and anything else that is not played. */
    DATA
}
