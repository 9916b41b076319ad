package io.camelmedia.ndi;

import io.camelmedia.ffmpeg.internal.transport.ClientConsumer;
import io.camelmedia.ffmpeg.internal.transport.TransportOptions;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.ndi.internal.DiscoveryConsumer;
import io.camelmedia.ndi.internal.DiscoveryProducer;
import io.camelmedia.ndi.internal.NdiDialer;
import io.camelmedia.ndi.internal.NdiProducer;
import io.camelmedia.ndi.internal.runtime.Ndi;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;

/** Discover, receive and send NDI sources. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "ndi",
        title = "NDI",
        syntax = "ndi:source",
        category = Category.NETWORKING,
        headersClass = NdiConstants.class)
public class NdiEndpoint extends DefaultEndpoint {
    private static final String DISCOVER = "discover";
    private static final Set<String> OF_RECEIVERS =
            Set.of("address", "bandwidth", "name", "timeout", "reconnectGrace", "maxLag");

    @UriPath(description = "The source's name, or discover. A sender's may be a Simple expression.")
    @Metadata(required = true)
    private String source;

    @UriParam
    private NdiOptions options;

    private final Set<String> given;

    NdiEndpoint(String uri, NdiComponent component, String source, Set<String> given) {
        super(uri, component);
        if (source.isBlank()) {
            throw new IllegalArgumentException(
                    "ndi: needs the name of a source, as in ndi:STUDIO (Cam 1), or is ndi:discover");
        }
        this.source = source.strip();
        this.given = given;
        options = TransportOptions.copy(component.getOptions(), NdiOptions.class);
    }

    @Override
    public NdiComponent getComponent() {
        return (NdiComponent) super.getComponent();
    }

    @Override
    public Producer createProducer() {
        if (source.equals(DISCOVER)) {
            prepare("ndi:discover", OF_RECEIVERS, "colorFormat", "matrix", "audioReferenceLevel", "events");
            return new DiscoveryProducer(
                    this,
                    options.toSearch(),
                    Time.duration(Values.duration("wait", options.getWait(), 0, 60 * Time.SECOND)));
        }
        prepare("a sender", OF_RECEIVERS, "extraIps", "wait");
        return new NdiProducer(
                this, source, options.toFormats(), options.toSearch().groups(), options.getEvents());
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        Consumer consumer;
        if (source.equals(DISCOVER)) {
            prepare(
                    "from: ndi:discover",
                    OF_RECEIVERS,
                    "colorFormat",
                    "matrix",
                    "audioReferenceLevel",
                    "events",
                    "wait");
            consumer = new DiscoveryConsumer(this, processor, options.toSearch());
        } else {
            NdiDialer.Settings settings = options.toReceiverSettings(source);
            prepare("a receiver", Set.of(), "wait");
            consumer = new ClientConsumer(
                    this, processor, settings.transport(), null, monitor -> new NdiDialer(settings, monitor));
        }
        configureConsumer(consumer);
        return consumer;
    }

    /** Refuses the options that mean nothing in a role, and loads the runtime. */
    private void prepare(String role, Set<String> foreign, String... more) {
        Stream.concat(foreign.stream(), Stream.of(more))
                .filter(given::contains)
                .findFirst()
                .ifPresent(option -> {
                    throw new IllegalArgumentException(option + " is not an option of " + role + "; remove it");
                });
        Ndi.load(getComponent().getLibrary());
    }

    public String getSource() {
        return source;
    }

    public void setSource(String source) {
        this.source = source.strip();
    }

    public NdiOptions getOptions() {
        return options;
    }

    public void setOptions(NdiOptions options) {
        this.options = options;
    }
}
