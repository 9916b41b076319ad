package io.camelmedia.internal.protocol.rtp;

import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.Refusal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One track that an RTSP publisher has announced. FFmpeg reads the packets of all tracks from one stream, and tells them apart
 * by payload type and source id, so each track is given its own of both.
 */
public final class RtpTrack {
    private static final Pattern MEDIA = Pattern.compile("m=(\\w+) \\S+ RTP/AVPF?(?:/TCP|/UDP)? (\\d{1,3})(?: .*)?");
    private static final Pattern FORMAT = Pattern.compile("a=(rtpmap|fmtp|framesize):(\\d{1,3})( .*)");
    private static final Map<Integer, String> STATIC_TYPES =
            Map.of(0, "PCMU/8000", 8, "PCMA/8000", 9, "G722/8000", 14, "MPA/90000", 26, "JPEG/90000", 32, "MPV/90000");
    private static final int LAST_TYPE = 127;
    private static final int FIRST_DYNAMIC_TYPE = 96;

    private final String kind;
    private final int sentType;
    private final int type;
    private final int source;
    private final StringBuilder format = new StringBuilder();
    private String control = "";

    private RtpTrack(String kind, int sentType, int type, int source) {
        this.kind = kind;
        this.sentType = sentType;
        this.type = type;
        this.source = source;
    }

    /** Reads a session description. It keeps only the formats, so that FFmpeg meets no address and no key. */
    public static List<RtpTrack> parse(String sdp, int mostTracks) throws Refusal {
        List<RtpTrack> tracks = new ArrayList<>();
        int most = Math.min(mostTracks, LAST_TYPE - FIRST_DYNAMIC_TYPE);
        for (String line : sdp.lines().map(String::strip).toList()) {
            if (line.startsWith("m=")) {
                Matcher media = MEDIA.matcher(line);
                if (!media.matches() || Integer.parseInt(media.group(2)) > LAST_TYPE || tracks.size() == most) {
                    throw new Refusal("it announced a track that is not plain RTP, or more than " + most + " tracks");
                }
                int sent = Integer.parseInt(media.group(2));
                int type = sent;
                for (int spare = LAST_TYPE; taken(tracks, type); spare--) {
                    type = spare;
                }
                tracks.add(new RtpTrack(media.group(1), sent, type, tracks.size() + 1));
            } else if (!tracks.isEmpty()) {
                tracks.get(tracks.size() - 1).add(line);
            }
        }
        if (tracks.isEmpty()) {
            throw new Refusal("it announced no track");
        }
        return tracks;
    }

    private static boolean taken(List<RtpTrack> tracks, int type) {
        return tracks.stream().anyMatch(track -> track.type == type);
    }

    private void add(String line) {
        Matcher attribute = FORMAT.matcher(line);
        if (attribute.matches() && Integer.parseInt(attribute.group(2)) == sentType) {
            format.append("a=" + attribute.group(1) + ":" + type + attribute.group(3) + "\r\n");
        } else if (line.startsWith("a=control:")) {
            control = line.replaceFirst("^a=control:(\\w+://[^/]*)?/?", "");
        } else if (line.matches("a=(lang|framerate|cliprect):.*")) {
            format.append(line).append("\r\n");
        }
    }

    /** Returns whether a SETUP names it. Publishers put its name at the end of the path, or after the query. */
    public boolean namedBy(String target) {
        return target.endsWith("/" + control) || ListenerUrl.pathOf(target).endsWith("/" + control);
    }

    /** Returns the session description for FFmpeg. */
    public static String describe(List<RtpTrack> tracks) {
        StringBuilder sdp = new StringBuilder("v=0\r\nc=IN IP4 0.0.0.0\r\n");
        for (RtpTrack track : tracks) {
            sdp.append("m=" + track.kind + " 0 RTP/AVP " + track.type + "\r\na=ssrc:" + track.source + "\r\n");
            if (track.type != track.sentType
                    && track.format.indexOf("a=rtpmap") < 0
                    && STATIC_TYPES.containsKey(track.sentType)) {
                sdp.append("a=rtpmap:" + track.type + " " + STATIC_TYPES.get(track.sentType) + "\r\n");
            }
            sdp.append(track.format);
        }
        return sdp.toString();
    }

    /** Marks an RTP or RTCP packet as this track's, and returns whether it is one that can be read. */
    public boolean mark(ByteBuffer packet) {
        if (packet.limit() < 8 || (packet.get(0) & 0xC0) != 0x80) {
            return false;
        }
        int second = packet.get(1) & 0xFF;
        if (second >= 200 && second <= 204) {
            packet.putInt(4, source);
            return true;
        }
        if (packet.limit() < 12 || (second & 0x7F) != sentType) {
            return false;
        }
        packet.put(1, (byte) ((second & 0x80) | type)).putInt(8, source);
        return true;
    }
}
