package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.Jobs;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.process.ProbeOperation;
import io.camelmedia.ffmpeg.internal.operation.recording.PlaybackOperation;
import io.camelmedia.ffmpeg.internal.sink.StoreHeaders;
import org.apache.camel.spi.Metadata;

/** The headers that the component sets. */
public final class FfmpegConstants {
    @Metadata(
            description =
                    "The file's base name or the stream's name. If it is set beforehand, it names the stream that is made from the body.",
            javaType = "String")
    public static final String NAME = StreamBody.NAME;

    @Metadata(
            label = "package",
            description =
                    "Set on an exchange with an empty body that asks a sink's route to delete a file of a live stream.",
            javaType = "Boolean")
    public static final String EXPIRED = StoreHeaders.EXPIRED;

    @Metadata(
            label = "probe",
            description = "Everything that the probe found.",
            javaType = "io.camelmedia.api.MediaInfo")
    public static final String INFO = ProbeOperation.INFO;

    @Metadata(label = "probe", description = "FFmpeg's name for the container.", javaType = "String")
    public static final String FORMAT = ProbeOperation.FORMAT;

    @Metadata(
            label = "probe",
            description = "The playing time in seconds, if the container states it.",
            javaType = "Double")
    public static final String DURATION = ProbeOperation.DURATION;

    @Metadata(label = "probe", description = "The number of video tracks, cover art aside.", javaType = "Integer")
    public static final String VIDEO_TRACKS = ProbeOperation.VIDEO_TRACKS;

    @Metadata(label = "probe", description = "The number of audio tracks.", javaType = "Integer")
    public static final String AUDIO_TRACKS = ProbeOperation.AUDIO_TRACKS;

    @Metadata(label = "probe", description = "The number of subtitle tracks.", javaType = "Integer")
    public static final String SUBTITLE_TRACKS = ProbeOperation.SUBTITLE_TRACKS;

    @Metadata(label = "probe", description = "The codec of the main video track.", javaType = "String")
    public static final String VIDEO_CODEC = ProbeOperation.VIDEO_CODEC;

    @Metadata(
            label = "probe",
            description = "The width of the main video track, upright and with square pixels.",
            javaType = "Integer")
    public static final String WIDTH = ProbeOperation.WIDTH;

    @Metadata(
            label = "probe",
            description = "The height of the main video track, upright and with square pixels.",
            javaType = "Integer")
    public static final String HEIGHT = ProbeOperation.HEIGHT;

    @Metadata(label = "probe", description = "The frames per second of the main video track.", javaType = "Double")
    public static final String FRAME_RATE = ProbeOperation.FRAME_RATE;

    @Metadata(label = "probe", description = "The codec of the first audio track.", javaType = "String")
    public static final String AUDIO_CODEC = ProbeOperation.AUDIO_CODEC;

    @Metadata(label = "probe", description = "The sample rate of the first audio track.", javaType = "Integer")
    public static final String SAMPLE_RATE = ProbeOperation.SAMPLE_RATE;

    @Metadata(label = "probe", description = "The number of channels of the first audio track.", javaType = "Integer")
    public static final String CHANNELS = ProbeOperation.CHANNELS;

    @Metadata(
            label = "producer",
            javaType = "String",
            description = "When the first frame of a playback was recorded, in ISO 8601.")
    public static final String RECORDED_AT = PlaybackOperation.RECORDED_AT;

    @Metadata(
            label = "producer",
            javaType = "io.camelmedia.api.Playback",
            description = "The controls of a playback in real time.")
    public static final String PLAYBACK = PlaybackOperation.PLAYBACK;

    @Metadata(
            label = "producer",
            javaType = "String",
            description = "The id of a playback in real time, by which other routes steer it.")
    public static final String PLAYBACK_ID = PlaybackOperation.PLAYBACK_ID;

    /** An exchange property, not a header: a {@link java.util.function.BooleanSupplier}. Once it is true, the exchange's job is cancelled. */
    public static final String CANCEL = Jobs.CANCEL;

    private FfmpegConstants() {}
}
