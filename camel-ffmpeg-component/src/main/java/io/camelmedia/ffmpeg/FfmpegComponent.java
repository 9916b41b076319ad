package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.ResultConverter;
import io.camelmedia.ffmpeg.internal.Results;
import io.camelmedia.ffmpeg.internal.RouteStops;
import io.camelmedia.ffmpeg.internal.SecretOptions;
import io.camelmedia.ffmpeg.internal.SpringDefaults;
import io.camelmedia.ffmpeg.internal.StrictConfigurer;
import io.camelmedia.ffmpeg.internal.endpoint.LargeBodies;
import io.camelmedia.ffmpeg.internal.endpoint.Operations;
import io.camelmedia.ffmpeg.internal.endpoint.OptionNames;
import io.camelmedia.ffmpeg.internal.endpoint.WrittenUrls;
import io.camelmedia.ffmpeg.internal.operation.ComponentState;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.internal.base.Time;
import io.camelmedia.internal.base.text.Numbers;
import io.camelmedia.internal.base.text.Values;
import io.camelmedia.internal.output.naming.DerivedNames;
import io.camelmedia.internal.output.origin.Origin;
import io.camelmedia.internal.stream.fanout.Channels;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.ThreadPoolProfileBuilder;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.PropertyConfigurer;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes {@code ffmpeg:} endpoints. Its own options are the defaults for theirs. */
@Component("ffmpeg")
public class FfmpegComponent extends DefaultComponent {
    private static final Logger LOG = LoggerFactory.getLogger(FfmpegComponent.class);
    /** A live stream that ends leaves up to three, for some minutes. Camel's own bound is a thousand. */
    private static final int MOST_TIMED_TASKS = 30_000;

    private static final ThreadLocal<Boolean> PARSING = new ThreadLocal<>();

    /** The integer options whose text may be more than an integer. Each is set on the component or on an endpoint. */
    private static final Map<String, BiConsumer<Object, String>> NOTATIONS = Map.of(
            "crf", (target, text) -> videoOf(target).exactCrf(Numbers.decimal("crf", text)),
            "samplerate", (target, text) -> audioOf(target).setSampleRate(Numbers.sampleRate("sampleRate", text)),
            "channels", (target, text) -> audioOf(target).setChannels(Numbers.channels("channels", text)));

    @Metadata(label = "advanced", description = "The defaults of the options that several operations share.")
    private CommonOptions common = new CommonOptions();

    @Metadata(label = "advanced", description = "The default limits on inputs.")
    private LimitOptions limits = new LimitOptions();

    @Metadata(label = "advanced", description = "The defaults for video encoding.")
    private VideoOptions video = new VideoOptions();

    @Metadata(label = "advanced", description = "The defaults for audio encoding.")
    private AudioOptions audio = new AudioOptions();

    @Metadata(label = "advanced", description = "The defaults for packaging.")
    private PackageOptions packaging = new PackageOptions();

    @Metadata(
            label = "advanced",
            defaultValue = "true",
            description =
                    "Whether the stream caching of the CamelContext, unless it is set up to spool, moves bodies over a sixteenth of the heap to the temporary folder.")
    private boolean spoolLargeBodies = true;

    @Metadata(label = "advanced", description = "The defaults for live sources and outputs.")
    private LiveOptions liveOptions = new LiveOptions();

    @Metadata(label = "advanced", description = "The defaults for packaging live streams.")
    private WindowOptions windowOptions = new WindowOptions();

    @Metadata(
            label = "advanced",
            defaultValue = "4GB",
            description =
                    "The most that ffmpeg:origin holds. What is over a quarter of the heap is kept in the temporary folder.")
    private String originSize = "4GB";

    @Metadata(label = "advanced", description = "The defaults for spreading jobs over workers.")
    private FleetOptions fleet = new FleetOptions();

    @Metadata(label = "advanced", description = "The defaults for frames and stills.")
    private FrameOptions frames = new FrameOptions();

    @Metadata(label = "advanced", description = "The defaults for recordings.")
    private RecordOptions recording = new RecordOptions();

    private final ComponentState state = new ComponentState(
            new Channels(),
            new ConcurrentHashMap<>(),
            new DerivedNames(),
            new Results(),
            this::schedule,
            this::template,
            this::origin,
            FfmpegEndpoint::originOf);
    private volatile @Nullable Origin origin;
    private @Nullable ScheduledExecutorService timer;

    private final RouteStops stops = new RouteStops();
    private @Nullable ProducerTemplate template;

    @Override
    protected void doBuild() throws Exception {
        super.doBuild();
        SpringDefaults.apply(this, "ffmpeg");
    }

    /** Camel's context then hands over the URI as it was written, and Camel's parser still reads it as usual. */
    @Override
    public boolean useRawUri() {
        return PARSING.get() == null;
    }

    @Override
    public Endpoint createEndpoint(String uri, @Nullable Map<String, Object> properties) throws Exception {
        // A listener's url holds its key, and Camel quotes the URI from here on, most of all if it has a mistake.
        if (liveOptions.isListen()
                || uri.matches("(?is).*[?&](listen=(?!false)|url=(RAW.)?(udp|rtp)(:|%3A)[^&]*(@|%40|\\?|%3F)).*")) {
            SecretOptions.hide(getCamelContext(), "url");
        }
        WrittenUrls.secretsIn(uri).forEach(word -> SecretOptions.hide(getCamelContext(), word));
        WrittenUrls written = WrittenUrls.in(uri);
        Map<String, Object> options = new HashMap<>(written.urls());
        options.putAll(properties == null ? Map.of() : properties);
        PARSING.set(true);
        try {
            return super.createEndpoint(written.uri(), options.isEmpty() ? null : options);
        } catch (IllegalArgumentException e) {
            throw written.mayHaveCut() && String.valueOf(e.getMessage()).contains(" has no option ")
                    ? new IllegalArgumentException(
                            e.getMessage() + "; if it is part of a URL's query, wrap the URL in RAW()")
                    : e;
        } finally {
            PARSING.remove();
        }
    }

    @Override
    public @Nullable PropertyConfigurer getComponentPropertyConfigurer() {
        return StrictConfigurer.around(super.getComponentPropertyConfigurer(), NOTATIONS);
    }

    @Override
    public @Nullable PropertyConfigurer getEndpointPropertyConfigurer() {
        return StrictConfigurer.around(super.getEndpointPropertyConfigurer(), NOTATIONS);
    }

    private static VideoOptions videoOf(Object target) {
        return target instanceof FfmpegEndpoint endpoint ? endpoint.getVideo() : ((FfmpegComponent) target).getVideo();
    }

    private static AudioOptions audioOf(Object target) {
        return target instanceof FfmpegEndpoint endpoint ? endpoint.getAudio() : ((FfmpegComponent) target).getAudio();
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        OperationType operation = Operations.named(remaining);
        String[] path = remaining.split(":", 2);
        FfmpegEndpoint endpoint = new FfmpegEndpoint(
                uri,
                this,
                operation,
                path.length > 1 ? path[1] : null,
                OptionNames.check(operation, parameters.keySet()));
        endpoint.dropForeignDefaults();
        endpoint.getVideo().setVideoOptions(merged(video.getVideoOptions(), parameters, "videoOptions."));
        endpoint.getAudio().setAudioOptions(merged(audio.getAudioOptions(), parameters, "audioOptions."));
        setProperties(endpoint, parameters);
        return endpoint;
    }

    /** Moves the parameters that have a prefix into a copy of the component's map. */
    private static Map<String, Object> merged(
            @Nullable Map<String, Object> defaults, Map<String, Object> parameters, String prefix) {
        Map<String, Object> merged = new TreeMap<>(defaults == null ? Map.of() : defaults);
        for (String key : List.copyOf(parameters.keySet())) {
            if (key.regionMatches(true, 0, prefix, 0, prefix.length())) {
                merged.put(key.substring(prefix.length()), parameters.remove(key));
            }
        }
        return merged;
    }

    @Override
    protected void doInit() throws Exception {
        super.doInit();
        stops.watch(getCamelContext());
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        Values.bytes("originSize", originSize);
        ResultConverter.install(getCamelContext());
        if (spoolLargeBodies) {
            LargeBodies.spool(getCamelContext());
        }
    }

    @Override
    protected void doStop() throws Exception {
        synchronized (this) {
            ServiceHelper.stopService(template);
            template = null;
            if (timer != null) {
                getCamelContext().getExecutorServiceManager().shutdownNow(timer);
                timer = null;
            }
            if (origin != null) {
                origin.close();
                origin = null;
            }
        }
        super.doStop();
    }

    ComponentState state() {
        return state;
    }

    Origin origin() {
        Origin present = origin;
        return present != null ? present : newOrigin();
    }

    private synchronized Origin newOrigin() {
        Origin made = origin != null ? origin : new Origin(Values.bytes("originSize", originSize), this::schedule);
        origin = made;
        return made;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the tasks report their own failures
    synchronized void schedule(Duration delay, Runnable task) {
        if (isStarted()) {
            if (timer == null) {
                timer = getCamelContext()
                        .getExecutorServiceManager()
                        .newScheduledThreadPool(
                                this,
                                "Media-timer",
                                new ThreadPoolProfileBuilder("media-timer")
                                        .poolSize(1)
                                        .maxQueueSize(MOST_TIMED_TASKS)
                                        .build());
            }
            try {
                timer.schedule(task, delay.toMillis(), TimeUnit.MILLISECONDS);
            } catch (RejectedExecutionException e) {
                LOG.warn("So many streams have just ended that the last files of one will not be deleted");
            }
        }
    }

    @Override
    public void setCamelContext(CamelContext context) {
        super.setCamelContext(context);
        context.getCamelContextExtension().addContextPlugin(Jobs.Defaults.class, () -> jobs(limits));
    }

    Jobs jobs(LimitOptions within) {
        return new Jobs(
                stops,
                within.toLimits(),
                !within.toLimits().equals(limits.toLimits()),
                Time.duration(
                        Values.duration("stallTimeout", within.getStallTimeout(), 100 * Time.MILLISECOND, Time.NEVER)));
    }

    /** Returns the template that sends to sinks and progress endpoints. */
    private synchronized ProducerTemplate template() {
        if (template == null) {
            template = getCamelContext().createProducerTemplate();
        }
        return template;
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

    public boolean isSpoolLargeBodies() {
        return spoolLargeBodies;
    }

    public void setSpoolLargeBodies(boolean spoolLargeBodies) {
        this.spoolLargeBodies = spoolLargeBodies;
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

    public String getOriginSize() {
        return originSize;
    }

    public void setOriginSize(String originSize) {
        this.originSize = originSize;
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
