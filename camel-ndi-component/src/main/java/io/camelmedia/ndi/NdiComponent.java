package io.camelmedia.ndi;

import io.camelmedia.ffmpeg.internal.transport.TransportComponent;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.annotations.Component;
import org.jspecify.annotations.Nullable;

/** Makes {@code ndi:} endpoints. Its own options are the defaults for theirs. */
@Component("ndi")
public class NdiComponent extends TransportComponent {
    @Metadata(label = "advanced", description = "The defaults for the endpoints' options.")
    private NdiOptions options = new NdiOptions();

    @Metadata(
            label = "advanced",
            description =
                    "The NDI runtime, or its folder. By default it is looked for in NDI_RUNTIME_DIR_V6, in NDI_RUNTIME_DIR_V5 and on the system's path.")
    private @Nullable String library;

    public NdiComponent() {
        super("ndi", NdiEndpoint.class);
    }

    @Override
    protected Endpoint newEndpoint(String uri, String remaining, Map<String, Object> parameters) {
        return new NdiEndpoint(uri, this, remaining, Set.copyOf(parameters.keySet()));
    }

    public NdiOptions getOptions() {
        return options;
    }

    public void setOptions(NdiOptions options) {
        this.options = options;
    }

    public @Nullable String getLibrary() {
        return library;
    }

    public void setLibrary(@Nullable String library) {
        this.library = library;
    }
}
