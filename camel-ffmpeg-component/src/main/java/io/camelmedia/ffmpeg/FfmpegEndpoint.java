package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.ffmpeg.internal.ProgressReporter;
import io.camelmedia.ffmpeg.internal.SourceConsumer;
import io.camelmedia.ffmpeg.internal.TerminalRunner;
import io.camelmedia.ffmpeg.internal.endpoint.Operations;
import io.camelmedia.ffmpeg.internal.operation.recording.PlaybackOperation;
import io.camelmedia.ffmpeg.internal.operation.source.ChannelOperation;
import io.camelmedia.ffmpeg.internal.operation.source.SourceOperation;
import io.camelmedia.internal.av.Natives;
import io.camelmedia.internal.base.text.Secrets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.MultipleConsumersSupport;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultEndpoint;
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
    @UriPath(
            description = "What the endpoint does.",
            enums =
                    "source,probe,select,transcode,package,write,channel,origin,serve,distribute,work,frames,snapshot,record,recordings,playback")
    @Metadata(required = true)
    private final String operation;

    @UriPath(description = "The name of the channel, for that operation.")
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

    private final Set<String> given;

    public FfmpegEndpoint(
            String uri, FfmpegComponent component, String operation, @Nullable String channel, Set<String> given) {
        super(uri, component);
        this.operation = operation;
        this.channel = channel;
        this.given = given;
        recording = OptionGroup.copy(component.getRecording(), RecordOptions.class);
        frames = OptionGroup.copy(component.getFrames(), FrameOptions.class);
        fleet = OptionGroup.copy(component.getFleet(), FleetOptions.class);
        liveOptions = OptionGroup.copy(component.getLiveOptions(), LiveOptions.class);
        windowOptions = OptionGroup.copy(component.getWindowOptions(), WindowOptions.class);
        common = OptionGroup.copy(component.getCommon(), CommonOptions.class);
        limits = OptionGroup.copy(component.getLimits(), LimitOptions.class);
        // The defaults for transcoding say nothing of the test pattern, frames or stills.
        video = !operation.equals("transcode")
                ? new VideoOptions()
                : OptionGroup.copy(component.getVideo(), VideoOptions.class);
        audio = OptionGroup.copy(component.getAudio(), AudioOptions.class);
        packaging = OptionGroup.copy(component.getPackaging(), PackageOptions.class);
    }

    @Override
    public FfmpegComponent getComponent() {
        return (FfmpegComponent) super.getComponent();
    }

    @Override
    public Producer createProducer() {
        // Some operations use these only with a sink or a server, but a wrong one is refused in any case.
        common.toRetries();
        Natives.load();
        return Objects.requireNonNull(Operations.ALL.get(operation)).apply(this).toProducer(this);
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        if (!Set.of("source", "channel", "playback").contains(operation)) {
            throw new IllegalArgumentException(
                    "ffmpeg:" + operation + " cannot begin a route; use it with to:, or begin with ffmpeg:source");
        }
        common.toRetries();
        Natives.load();
        Consumer consumer = new SourceConsumer(
                this,
                processor,
                switch (operation) {
                    case "source" -> new SourceOperation(this);
                    case "channel" -> new ChannelOperation(this);
                    default -> new PlaybackOperation(this);
                });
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

    public Jobs jobs() {
        return getComponent().jobs(limits);
    }

    public TerminalRunner runner() {
        String progress = common.getProgress();
        return new TerminalRunner(
                jobs(),
                new ProgressReporter(
                        progress == null ? null : getCamelContext().getEndpoint(progress), getComponent()::template),
                common.isKeepFolders());
    }

    /** Returns whether the URI itself sets an option, rather than the component's defaults. */
    public boolean given(String option) {
        return given.contains(option);
    }

    /** Returns an option that the URI itself sets, or else this operation's usual value: the component's default is for another. */
    public String own(String option, @Nullable String value, String usual) {
        return given(option) && value != null ? value : usual;
    }

    public <T> T required(@Nullable T value, String option, String example) {
        if (value == null || value.toString().isBlank()) {
            throw new IllegalArgumentException(
                    "ffmpeg:" + operation + " needs the option " + option + ", such as " + option + "=" + example);
        }
        return value;
    }

    /** Fails if the URI itself sets one of the options. */
    public void refuse(List<String> options, String what) {
        options.stream().filter(this::given).findFirst().ifPresent(option -> {
            throw new IllegalArgumentException(option + " cannot go with " + what + "; remove one of them");
        });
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
