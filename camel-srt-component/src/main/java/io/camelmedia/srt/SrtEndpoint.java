package io.camelmedia.srt;

import io.camelmedia.ffmpeg.internal.transport.ClientConsumer;
import io.camelmedia.ffmpeg.internal.transport.MpegTsServerProducer;
import io.camelmedia.ffmpeg.internal.transport.ServerConsumer;
import io.camelmedia.ffmpeg.internal.transport.TransportOptions;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.srt.internal.SrtClientProducer;
import io.camelmedia.srt.internal.SrtDialer;
import io.camelmedia.srt.internal.SrtEvents;
import io.camelmedia.srt.internal.SrtSettings;
import io.camelmedia.srt.internal.socket.SocketOptions;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;

/** Receive, send and relay live streams over SRT. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "srt",
        title = "SRT",
        syntax = "srt:host:port",
        category = Category.NETWORKING,
        headersClass = SrtConstants.class)
public class SrtEndpoint extends DefaultEndpoint {
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[([\\w:.%]+)]|([\\w.-]*)):(\\d{1,5})/?");

    @UriPath(description = "The peer's host, or the address that a listener binds. An IPv6 address goes in brackets.")
    @Metadata(required = true)
    private String host;

    @UriPath(description = "The UDP port.")
    @Metadata(required = true)
    private int port;

    @UriParam
    private SrtSocketOptions socket;

    @UriParam
    private SrtOptions options;

    SrtEndpoint(String uri, SrtComponent component, String address) {
        super(uri, component);
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "srt: needs a host and a port, as in srt:0.0.0.0:9000?mode=listener or srt:[::1]:9000");
        }
        host = parts.group(1) != null ? parts.group(1) : parts.group(2).isEmpty() ? "0.0.0.0" : parts.group(2);
        port = Values.inRange("port", Integer.parseInt(parts.group(3)), 1, 65_535);
        socket = TransportOptions.copy(component.getSocket(), SrtSocketOptions.class);
        options = TransportOptions.copy(component.getOptions(), SrtOptions.class);
    }

    @Override
    public SrtComponent getComponent() {
        return (SrtComponent) super.getComponent();
    }

    @Override
    public Producer createProducer() {
        SrtSettings srt = settings(true);
        return srt.target().shared()
                ? new MpegTsServerProducer<>(
                        this,
                        srt.transport(),
                        new SrtEvents(srt.target()),
                        getComponent().ports(),
                        srt,
                        srt.retryFor())
                : new SrtClientProducer(this, srt);
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        SrtSettings srt = settings(false);
        SrtEvents events = new SrtEvents(srt.target());
        SrtDialer dialer = new SrtDialer(srt.target(), srt.socket());
        Consumer consumer = srt.target().shared()
                ? new ServerConsumer<>(
                        this, processor, srt.transport(), events, getComponent().ports(), srt)
                : new ClientConsumer(
                        this, processor, srt.transport().orNamed(dialer.streamName()), events, monitor -> dialer);
        configureConsumer(consumer);
        return consumer;
    }

    private SrtSettings settings(boolean sends) {
        SocketOptions checked = socket.toSocket(host);
        Integer keyLength = socket.getPbkeylen();
        // The component's default is for those of its endpoints that have a passphrase.
        if (keyLength != null
                && keyLength != 0
                && !keyLength.equals(getComponent().getSocket().getPbkeylen())
                && socket.getPassphrase() == null
                && options.getAuthorizer() == null) {
            throw new IllegalArgumentException("pbkeylen encrypts nothing by itself; add a passphrase, or remove it");
        }
        return options.toSettings(
                InetSocketAddress.createUnresolved(host, port),
                sends,
                getComponent().libsrt(),
                checked);
    }

    public String getHost() {
        return host;
    }

    public void setHost(String host) {
        this.host = host;
    }

    public int getPort() {
        return port;
    }

    public void setPort(int port) {
        this.port = Values.inRange("port", port, 1, 65_535);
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
}
