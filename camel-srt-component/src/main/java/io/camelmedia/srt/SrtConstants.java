package io.camelmedia.srt;

import io.camelmedia.srt.internal.socket.Headers;
import org.apache.camel.spi.Metadata;

/** The headers that a consumer sets, from the connection that began the stream. */
public final class SrtConstants {
    @Metadata(
            label = "consumer",
            description = "The stream id as it was sent, which may hold a password.",
            javaType = "String")
    public static final String STREAM_ID = Headers.STREAM_ID;

    @Metadata(
            label = "consumer",
            description = "Its parts, by the keys of SRT's access control.",
            javaType = "java.util.Map")
    public static final String STREAM_ID_PARTS = Headers.PARTS;

    @Metadata(label = "consumer", description = "Its resource, which is also CamelMediaName.", javaType = "String")
    public static final String RESOURCE = Headers.RESOURCE;

    @Metadata(label = "consumer", description = "Its user.", javaType = "String")
    public static final String USER = Headers.USER;

    @Metadata(label = "consumer", description = "Its mode: publish or request.", javaType = "String")
    public static final String MODE = Headers.MODE;

    @Metadata(label = "consumer", description = "The peer's address and port.", javaType = "String")
    public static final String PEER_ADDRESS = Headers.PEER;

    private SrtConstants() {}
}
