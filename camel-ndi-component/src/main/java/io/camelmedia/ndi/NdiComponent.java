package io.camelmedia.ndi;

import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.ffmpeg.internal.SpringDefaults;
import io.camelmedia.ffmpeg.internal.StrictConfigurer;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.jspecify.annotations.Nullable;

/** Makes {@code ndi:} endpoints. Its own options are the defaults for theirs. */
@Component("ndi")
public class NdiComponent extends DefaultComponent {
    @Metadata(label = "advanced", description = "The defaults for the endpoints' options.")
    private NdiOptions options = new NdiOptions();

    @Metadata(
            label = "advanced",
            description =
                    "The NDI runtime, or its folder. By default it is looked for in NDI_RUNTIME_DIR_V6, in NDI_RUNTIME_DIR_V5 and on the system's path.")
    private @Nullable String library;

    @Override
    protected void doBuild() throws Exception {
        super.doBuild();
        SpringDefaults.apply(this, "ndi");
    }

    @Override
    public @Nullable PropertyConfigurer getComponentPropertyConfigurer() {
        return StrictConfigurer.around(super.getComponentPropertyConfigurer());
    }

    @Override
    public @Nullable PropertyConfigurer getEndpointPropertyConfigurer() {
        return StrictConfigurer.around(super.getEndpointPropertyConfigurer());
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        KnownOptions.check("ndi:", parameters.keySet(), NdiEndpoint.class);
        NdiEndpoint endpoint = new NdiEndpoint(uri, this, remaining, Set.copyOf(parameters.keySet()));
        setProperties(endpoint, parameters);
        return endpoint;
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
