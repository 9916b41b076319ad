package io.camelmedia.srt.internal.socket;

/** The names behind the public constants. */
public final class Headers {
    public static final String STREAM_ID = "CamelSrtStreamId";
    public static final String PARTS = "CamelSrtStreamIdParts";
    public static final String RESOURCE = "CamelSrtResource";
    public static final String USER = "CamelSrtUser";
    public static final String MODE = "CamelSrtMode";
    public static final String PEER = "CamelSrtPeerAddress";

    private Headers() {}
}
