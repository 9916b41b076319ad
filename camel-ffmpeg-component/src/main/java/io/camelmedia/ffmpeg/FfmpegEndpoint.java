package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.ffmpeg.internal.ProgressReporter;
import io.camelmedia.ffmpeg.internal.SourceConsumer;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.endpoint.Operations;
import io.camelmedia.ffmpeg.internal.operation.ComponentState;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.Options;
import io.camelmedia.ffmpeg.internal.operation.serve.OriginOperation;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.job.Retries;
import io.camelmedia.internal.base.text.Secrets;
import io.camelmedia.internal.output.origin.Origin;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.MultipleConsumersSupport;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.PluginHelper;
import org.jspecify.annotations.Nullable;

/** Probe, transcode and package audio and video with FFmpeg. */
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "ffmpeg",
        title = "FFmpeg",
        syntax = "ffmpeg:operation:channel",
        category = Category.TRANSFORMATION,
        headersClass = FfmpegConstants.class)
public class FfmpegEndpoint extends DefaultEndpoint implements MultipleConsumersSupport {
    @UriPath(description = "What the endpoint does.", enums = Operations.NAMES)
    @Metadata(required = true)
    private final String operation;

    @UriPath(description = "The name of the channel, as in ffmpeg:channel:news.")
    private final @Nullable String channel;

    @UriParam
    private CommonOptions common;

    @UriParam
    private LimitOptions limits;

    @UriParam
    private VideoOptions video;

    @UriParam
    private AudioOptions audio;

    @UriParam
    private PackageOptions packaging;

    @UriParam
    private LiveOptions liveOptions;

    @UriParam
    private WindowOptions windowOptions;

    @UriParam
    private FleetOptions fleet;

    @UriParam
    private FrameOptions frames;

    @UriParam
    private RecordOptions recording;

    private final OperationType type;
    private final Set<String> given;

    FfmpegEndpoint(
            String uri, FfmpegComponent component, OperationType type, @Nullable String channel, Set<String> given) {
        super(uri, component);
        this.type = type;
        operation = type.name();
        this.channel = channel;
        this.given = given;
        recording = OptionGroup.copy(component.getRecording(), RecordOptions.class);
        frames = OptionGroup.copy(component.getFrames(), FrameOptions.class);
        fleet = OptionGroup.copy(component.getFleet(), FleetOptions.class);
        liveOptions = OptionGroup.copy(component.getLiveOptions(), LiveOptions.class);
        windowOptions = OptionGroup.copy(component.getWindowOptions(), WindowOptions.class);
        common = OptionGroup.copy(component.getCommon(), CommonOptions.class);
        limits = OptionGroup.copy(component.getLimits(), LimitOptions.class);
        video = OptionGroup.copy(component.getVideo(), VideoOptions.class);
        audio = OptionGroup.copy(component.getAudio(), AudioOptions.class);
        packaging = OptionGroup.copy(component.getPackaging(), PackageOptions.class);
    }

    /** Unsets what the component's defaults have set for other operations, such as the size of a transcode on a snapshot. */
    @SuppressWarnings("NullAway") // the generated code hands null to the setter, and each of these takes it
    void dropForeignDefaults() {
        PropertyConfigurer configurer = configurer();
        type.options().options().stream()
                .filter(option -> !option.inherited())
                .forEach(option -> configurer.configure(getCamelContext(), this, option.name(), null, false));
    }

    /** Returns the code that Camel has generated to reach each option by its name. */
    private PropertyConfigurer configurer() {
        return Objects.requireNonNull(PluginHelper.getConfigurerResolver(getCamelContext())
                .resolvePropertyConfigurer("ffmpeg-endpoint", getCamelContext()));
    }

    @Override
    public FfmpegComponent getComponent() {
        return (FfmpegComponent) super.getComponent();
    }

    @Override
    public Producer createProducer() {
        return type.producer().apply(context()).toProducer(this);
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        if (type.consumer() == null) {
            throw new IllegalArgumentException(
                    "ffmpeg:" + operation + " cannot begin a route; use it with to:, or begin with ffmpeg:source");
        }
        Consumer consumer = new SourceConsumer(this, processor, type.consumer().apply(context()));
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public boolean isMultipleConsumersSupported() {
        return !liveOptions.isListen();
    }

    /** Camel masks only the parameters whose names it knows, and a signature may have any name. */
    @Override
    public String toString() {
        return Secrets.withoutInnerUrls(super.toString());
    }

    /** Reads the options as they are now, since a route builder may have called setters. */
    private OperationContext context() {
        // Some operations use these only with a sink or a server, but a wrong one is refused in any case.
        Retries retries = common.toRetries();
        Natives.load();
        PropertyConfigurerGetter values = (PropertyConfigurerGetter) configurer();
        Options options = new Options(
                type, given, name -> name.equals("crf") ? video.exactCrf() : values.getOptionValue(this, name, false));
        ComponentState state = getComponent().state();
        Jobs jobs = getComponent().jobs(limits);
        Supplier<TerminalRunner> runner = () -> {
            String progress = common.getProgress();
            Endpoint target = progress == null ? null : getCamelContext().getEndpoint(progress);
            return new TerminalRunner(jobs, new ProgressReporter(target, state.template()), common.isKeepFolders());
        };
        return new OperationContext(
                getCamelContext(), Objects.toString(channel, ""), options, jobs, retries, runner, state);
    }

    static @Nullable Origin originOf(Endpoint endpoint) {
        return endpoint instanceof FfmpegEndpoint own && own.type.equals(OriginOperation.TYPE)
                ? own.getComponent().origin()
                : null;
    }

    public @Nullable String getChannel() {
        return channel;
    }

    public String getOperation() {
        return operation;
    }

    public CommonOptions getCommon() {
        return common;
    }

    public void setCommon(CommonOptions common) {
        this.common = common;
    }

    public LimitOptions getLimits() {
        return limits;
    }

    public void setLimits(LimitOptions limits) {
        this.limits = limits;
    }

    public VideoOptions getVideo() {
        return video;
    }

    public void setVideo(VideoOptions video) {
        this.video = video;
    }

    public AudioOptions getAudio() {
        return audio;
    }

    public void setAudio(AudioOptions audio) {
        this.audio = audio;
    }

    public PackageOptions getPackaging() {
        return packaging;
    }

    public void setPackaging(PackageOptions packaging) {
        this.packaging = packaging;
    }

    public LiveOptions getLiveOptions() {
        return liveOptions;
    }

    public void setLiveOptions(LiveOptions liveOptions) {
        this.liveOptions = liveOptions;
    }

    public WindowOptions getWindowOptions() {
        return windowOptions;
    }

    public void setWindowOptions(WindowOptions windowOptions) {
        this.windowOptions = windowOptions;
    }

    public FleetOptions getFleet() {
        return fleet;
    }

    public void setFleet(FleetOptions fleet) {
        this.fleet = fleet;
    }

    public FrameOptions getFrames() {
        return frames;
    }

    public void setFrames(FrameOptions frames) {
        this.frames = frames;
    }

    public RecordOptions getRecording() {
        return recording;
    }

    public void setRecording(RecordOptions recording) {
        this.recording = recording;
    }
}
