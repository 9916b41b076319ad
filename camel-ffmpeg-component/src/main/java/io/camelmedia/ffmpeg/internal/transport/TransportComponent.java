package io.camelmedia.ffmpeg.internal.transport;

import io.camelmedia.ffmpeg.internal.KnownOptions;
import io.camelmedia.ffmpeg.internal.SecretOptions;
import io.camelmedia.ffmpeg.internal.SpringDefaults;
import io.camelmedia.ffmpeg.internal.StrictConfigurer;
import io.camelmedia.internal.base.text.Values;
import java.util.List;
import java.util.Map;
import org.apache.camel.Endpoint;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.support.DefaultComponent;
import org.jspecify.annotations.Nullable;

/** A component that reads options as {@code ffmpeg:} does: strictly, with advice on a wrong name, and from Spring Boot too. */
public abstract class TransportComponent extends DefaultComponent {
    private final String scheme;
    private final Class<? extends Endpoint> endpointType;
    private final List<String> secretOptions;

    /** Takes, in lower case, the options that may hold a secret although their names do not tell Camel so. */
    protected TransportComponent(String scheme, Class<? extends Endpoint> endpointType, String... secretOptions) {
        this.scheme = scheme;
        this.endpointType = endpointType;
        this.secretOptions = List.of(secretOptions);
    }

    /** Makes an endpoint, whose options are then set from the parameters that it leaves in the map. */
    protected abstract Endpoint newEndpoint(String uri, String remaining, Map<String, Object> parameters);

    @Override
    protected void doBuild() throws Exception {
        super.doBuild();
        SpringDefaults.apply(this, scheme);
    }

    @Override
    public @Nullable PropertyConfigurer getComponentPropertyConfigurer() {
        return StrictConfigurer.around(super.getComponentPropertyConfigurer());
    }

    @Override
    public @Nullable PropertyConfigurer getEndpointPropertyConfigurer() {
        return StrictConfigurer.around(super.getEndpointPropertyConfigurer());
    }

    /** Camel quotes the URI from here on. */
    @Override
    public Endpoint createEndpoint(String uri, Map<String, Object> properties) throws Exception {
        secretOptions.stream()
                .filter(Values.plain(uri).replace("-", "")::contains)
                .forEach(option -> SecretOptions.hide(getCamelContext(), option));
        return super.createEndpoint(uri, properties);
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        KnownOptions.check(scheme + ":", parameters.keySet(), endpointType);
        Endpoint endpoint = newEndpoint(uri, remaining, parameters);
        setProperties(endpoint, parameters);
        return endpoint;
    }
}
