package io.camelmedia.internal.stream.server;

/** Why a peer is refused. The status is HTTP's, which RTSP and WHIP send as it is and other protocols map to their own. */
public final class AccessDenied extends Exception {
    public static final int BAD_REQUEST = 400;
    public static final int FORBIDDEN = 403;
    public static final int NOT_FOUND = 404;
    public static final int BAD_MODE = 405;
    public static final int CONFLICT = 409;
    public static final int OVERLOAD = 503;
    private static final long serialVersionUID = 1L;

    private final int status;

    AccessDenied(int status, String why) {
        super(why, null, false, false);
        this.status = status;
    }

    public int status() {
        return status;
    }
}
