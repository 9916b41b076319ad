package io.camelmedia.ffmpeg.internal.operation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.camelmedia.internal.protocol.LiveUrl;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How to reach the server at {@code url}, checked. Reading and pushing share these options. */
public record ServerOptions(
        String rtspTransport,
        @Nullable String username,
        @Nullable String password) {
    public static ServerOptions of(Options options) {
        ServerOptions server = new ServerOptions(
                options.oneOf("rtspTransport", "auto", "tcp", "udp"),
                options.optional("username"),
                options.optional("password"));
        Options.refuseIf(server.password != null && server.username == null, "password needs the option username");
        return server;
    }

    public LiveUrl url(URI uri) {
        if (username == null || uri.getRawAuthority() == null) {
            return new LiveUrl(uri, rtspTransport);
        }
        String user =
                URLEncoder.encode(username, UTF_8) + ":" + URLEncoder.encode(Objects.toString(password, ""), UTF_8);
        return new LiveUrl(
                URI.create(uri.toString().replaceFirst("://([^/]*@)?", "://" + user.replace("+", "%20") + "@")),
                rtspTransport);
    }

    /** Leaves out the password. */
    @Override
    public String toString() {
        return rtspTransport;
    }
}
