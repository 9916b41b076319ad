package io.camelmedia.internal.protocol.rtmp;

import io.camelmedia.internal.av.LiveDemuxer;
import io.camelmedia.internal.base.job.Job;
import io.camelmedia.internal.protocol.Handshake;
import io.camelmedia.internal.protocol.ListenerUrl;
import io.camelmedia.internal.protocol.PeerConnection;
import io.camelmedia.internal.protocol.Refusal;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Admits an RTMP publisher by the application in its {@code connect} and the stream key in its {@code publish}. */
public final class RtmpHandshake implements Handshake {
    private static final int STREAM = 1;
    private static final long RETURN_MILLIS = 1_000;

    private final ListenerUrl url;
    private final RtmpLogin login;

    /** Those that were told to log in and have not come back yet, newest first. Each has a handshake's thread, which bounds them. */
    private final Deque<PeerConnection> expected = new ConcurrentLinkedDeque<>();

    public RtmpHandshake(ListenerUrl url) {
        this.url = url;
        login = new RtmpLogin(url);
    }

    @Override
    public @Nullable Publisher admit(PeerConnection peer) throws IOException {
        RtmpConnection rtmp = new RtmpConnection(peer);
        RtmpConnection.Command connect = next(rtmp);
        if (!connect.name().equals("connect")) {
            throw new Refusal("it did not begin with RTMP's connect");
        }
        rtmp.sendSettings();
        if (!logIn(peer, rtmp, connect)) {
            return null;
        }
        rtmp.call(
                0,
                "_result",
                connect.transaction(),
                Map.of("fmsVer", "FMS/3,0,1,123", "capabilities", 31),
                status("status", "NetConnection.Connect.Success", "Connection succeeded."));
        String key = awaitPublish(rtmp);
        String fault =
                fault(url, url.needsLogin() ? RtmpLogin.application(connect.field("app")) : connect.field("app"), key);
        if (fault != null || !peer.claim()) {
            String code = fault != null ? "NetStream.Publish.Denied" : "NetStream.Publish.BadName";
            String words = fault != null ? "Wrong path, stream key or token." : "Another publisher is connected.";
            rtmp.call(STREAM, "onStatus", 0, Amf0.NULL, status("error", code, words));
            throw new Refusal(Objects.requireNonNullElse(fault, Refusal.BUSY));
        }
        rtmp.sendStreamBegin(STREAM);
        rtmp.call(STREAM, "onStatus", 0, Amf0.NULL, status("status", "NetStream.Publish.Start", "Publishing."));
        return (limits, interrupted) -> LiveDemuxer.readFlv(new FlvStream(rtmp, peer), limits, interrupted);
    }

    private boolean logIn(PeerConnection peer, RtmpConnection rtmp, RtmpConnection.Command connect) throws IOException {
        String objection = url.needsLogin() ? login.objection(connect.field("app")) : null;
        if (objection == null) {
            return true;
        }
        if (objection.equals(RtmpLogin.NEEDED)) {
            expected.addFirst(peer);
        } else if (RtmpLogin.challenges(objection)) {
            cameBack(peer);
        }
        try {
            Map<String, Object> status = status("error", "NetConnection.Connect.Rejected", objection);
            rtmp.call(0, "_error", connect.transaction(), Amf0.NULL, status);
            if (objection.equals(RtmpLogin.FAILED)) {
                throw new Refusal(Refusal.WRONG_LOGIN);
            }
            if (objection.equals(RtmpLogin.NEEDED) && !comesBack(peer)) {
                throw new Refusal(Refusal.NO_LOGIN);
            }
            return false;
        } finally {
            expected.remove(peer);
        }
    }

    /** A return answers for one connection from its address, so that it does not hide another publisher that has no password. */
    private void cameBack(PeerConnection peer) {
        for (PeerConnection earlier : List.copyOf(expected)) {
            if (earlier.address().equals(peer.address()) && expected.remove(earlier)) {
                return;
            }
        }
    }

    /** A publisher that has a password connects again at once, and is worth no warning. Nobody is admitted by this. */
    private boolean comesBack(PeerConnection peer) throws InterruptedIOException {
        for (long waited = 0; waited < RETURN_MILLIS && expected.contains(peer); waited += Job.POLL_MILLIS) {
            peer.check();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Job.POLL_MILLIS));
        }
        return !expected.contains(peer);
    }

    /** Answers what comes before {@code publish}, and returns its stream key. */
    private static String awaitPublish(RtmpConnection rtmp) throws IOException {
        while (true) {
            RtmpConnection.Command command = next(rtmp);
            switch (command.name()) {
                case "publish" -> {
                    return command.argument();
                }
                case "play", "play2", "connect" -> throw new Refusal(Refusal.READER);
                case "createStream" -> rtmp.call(0, "_result", command.transaction(), Amf0.NULL, STREAM);
                case "FCPublish" ->
                    rtmp.call(0, "onFCPublish", 0, Amf0.NULL, status("status", "NetStream.Publish.Start", ""));
                default -> {
                    if (command.transaction() != 0) {
                        rtmp.call(0, "_result", command.transaction(), Amf0.NULL, Amf0.NULL);
                    }
                }
            }
        }
    }

    private static RtmpConnection.Command next(RtmpConnection rtmp) throws IOException {
        for (RtmpChunkReader.Message message = rtmp.read(); message != null; message = rtmp.read()) {
            RtmpConnection.Command command = RtmpConnection.Command.of(message);
            if (!command.name().isEmpty()) {
                return command;
            }
        }
        throw new EOFException();
    }

    /**
     * Returns what is wrong with an application and a key, or null if together they spell the URL. Publishers cut a URL in two
     * at different slashes, and put its query on either half. FFmpeg also drops ".flv" from a key, and puts "mp4:" before one.
     */
    static @Nullable String fault(ListenerUrl url, String application, String key) {
        String path = "/" + ListenerUrl.pathOf(application) + "/" + ListenerUrl.pathOf(key);
        String query = "?" + ListenerUrl.queryOf(application) + "&" + ListenerUrl.queryOf(key);
        String whole = "/" + application + "/";
        return Stream.of(whole + key, whole + key + ".flv", whole + key.replaceFirst("^mp4:", ""))
                        .anyMatch(target -> url.fault(target) == null)
                ? null
                : url.fault(path + query);
    }

    private static Map<String, Object> status(String level, String code, String description) {
        return Map.of("level", level, "code", code, "description", description);
    }
}
