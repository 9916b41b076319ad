package io.camelmedia.srt;

import io.camelmedia.ffmpeg.internal.transport.TransportComponent;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.srt.internal.SrtPorts;
import io.camelmedia.srt.internal.socket.Libsrt;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.annotations.Component;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes {@code srt:} endpoints. Its own options are the defaults for theirs. */
@Component("srt")
public class SrtComponent extends TransportComponent {
    private static final Logger LOG = LoggerFactory.getLogger(SrtComponent.class);

    @Metadata(label = "advanced", description = "The defaults for libsrt's socket options.")
    private SrtSocketOptions socket = new SrtSocketOptions();

    @Metadata(label = "advanced", description = "The defaults for the other options.")
    private SrtOptions options = new SrtOptions();

    @Metadata(
            label = "advanced",
            description =
                    "The path of libsrt, or none to use the SRT inside FFmpeg. By default libsrt is used if it is installed.")
    private @Nullable String library;

    private final SrtPorts ports = new SrtPorts(this::getCamelContext);
    private final AtomicBoolean told = new AtomicBoolean();

    public SrtComponent() {
        // A stream id may hold a password.
        super("srt", SrtEndpoint.class, "streamid");
    }

    @Override
    protected Endpoint newEndpoint(String uri, String remaining, Map<String, Object> parameters) {
        SrtEndpoint endpoint = new SrtEndpoint(uri, this, remaining);
        // Camel would take a value that begins with # for the name of a bean.
        text(parameters, "streamid").ifPresent(endpoint.getSocket()::setStreamid);
        text(parameters, "passphrase").ifPresent(endpoint.getSocket()::setPassphrase);
        return endpoint;
    }

    private static Optional<String> text(Map<String, Object> parameters, String option) {
        return parameters.keySet().stream()
                .filter(key -> key.replace("-", "").equalsIgnoreCase(option))
                .findFirst()
                .map(parameters::remove)
                .map(Object::toString);
    }

    /** Returns whether libsrt is used, and says once if it is not. */
    boolean libsrt() {
        if (!"none".equals(library) && Libsrt.load(library)) {
            return true;
        }
        if (library != null && !library.equals("none")) {
            throw Values.invalid("library", library, "give the path of libsrt 1.4.2 or later");
        }
        if (!told.getAndSet(true)) {
            LOG.info(
                    "Using the SRT inside FFmpeg, which has one peer for each endpoint and no statistics; for more, {}",
                    Libsrt.INSTALL);
        }
        return false;
    }

    SrtPorts ports() {
        return ports;
    }

    public SrtSocketOptions getSocket() {
        return socket;
    }

    public void setSocket(SrtSocketOptions socket) {
        this.socket = socket;
    }

    public SrtOptions getOptions() {
        return options;
    }

    public void setOptions(SrtOptions options) {
        this.options = options;
    }

    public @Nullable String getLibrary() {
        return library;
    }

    public void setLibrary(@Nullable String library) {
        this.library = library;
    }

    /** Returns whether libsrt is in use, without which a port takes one peer and there are no statistics. */
    public boolean hasLibsrt() {
        return libsrt();
    }
}
