package io.camelmedia.ffmpeg;

import io.camelmedia.api.FrameProcessor;
import io.camelmedia.ffmpeg.internal.OptionGroup;
import io.camelmedia.internal.base.text.Numbers;
import java.math.BigDecimal;
import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for encoding video. */
@UriParams
public class VideoOptions extends OptionGroup {
    @UriParam(
            label = "producer,transcode",
            description =
                    "The renditions to encode: auto, per-title to choose them from trial encodes, or a list of rungs such as 720p,360p. A rung is a short side (720p), a box to fit in (1280x720) or copy, and an at sign and a bit rate may follow a size. Nothing is upscaled. It may be a Simple expression.")
    private @Nullable String ladder;

    @UriParam(
            label = "producer,transcode",
            description =
                    "The video codec: h264, hevc, vp9, av1, copy, or the name of any FFmpeg video encoder. By default it is h264, or vp9 in WebM.")
    private @Nullable String videoCodec;

    @UriParam(
            label = "transcode,source,frames,snapshot,common",
            description = "The size of the video frames or the images, such as 1280x720.")
    private @Nullable String size;

    @UriParam(label = "transcode,source,common", description = "The average bit rate of the video, such as 2500k.")
    private @Nullable String videoBitrate;

    @UriParam(
            label = "producer,transcode",
            description =
                    "The constant quality to encode at; a lower number is better. By default it is 23 for H.264, 26 for HEVC, 32 for VP9 and 34 for AV1. H.264 and HEVC also take a fraction, such as 23.5.")
    private @Nullable Integer crf;

    /** The same with its fraction, for which the type of the getter and the setter has no room. */
    private @Nullable BigDecimal exactCrf;

    @UriParam(
            label = "producer,transcode",
            description =
                    "The trade of encoding speed against size, from ultrafast to veryslow for every codec. By default it is veryfast.")
    private @Nullable String preset;

    @UriParam(label = "producer,transcode", description = "What the encoder tunes for, such as film or animation.")
    private @Nullable String tune;

    @UriParam(label = "transcode,frames,producer", description = "The pixel format of the video frames.")
    private @Nullable String pixelFormat;

    @UriParam(label = "transcode,source,common", description = "The frames per second, such as 25 or 29.97.")
    private @Nullable String frameRate;

    @UriParam(
            label = "producer,transcode",
            description =
                    "The distance between keyframes, as a duration (2s) or in frames (50). When packaged it is by default about 2s, with one on each segment boundary.")
    private @Nullable String gop;

    @UriParam(label = "producer,transcode", description = "The most B-frames in a row.")
    private @Nullable Integer bFrames;

    @UriParam(label = "transcode,frames,producer", description = "The number of threads for each video codec.")
    private @Nullable Integer threads;

    @UriParam(
            label = "producer,transcode",
            description =
                    "An FFmpeg filter graph for the video, with one input and one output. It gets upright frames, before they are scaled.")
    private @Nullable String videoFilter;

    @UriParam(
            label = "producer,transcode",
            description = "A bean, as #name, that changes each frame after it is decoded and before videoFilter.")
    private @Nullable FrameProcessor frameProcessor;

    @UriParam(
            label = "producer,transcode",
            prefix = "videoOptions.",
            multiValue = true,
            description = "Options of the video encoder itself, as in videoOptions.profile=main.")
    private @Nullable Map<String, Object> videoOptions;

    public @Nullable String getLadder() {
        return ladder;
    }

    public void setLadder(@Nullable String ladder) {
        this.ladder = ladder;
    }

    public @Nullable String getVideoCodec() {
        return videoCodec;
    }

    public void setVideoCodec(@Nullable String videoCodec) {
        this.videoCodec = videoCodec;
    }

    public @Nullable String getSize() {
        return size;
    }

    public void setSize(@Nullable String size) {
        this.size = size;
    }

    public @Nullable String getVideoBitrate() {
        return videoBitrate;
    }

    public void setVideoBitrate(@Nullable String videoBitrate) {
        this.videoBitrate = videoBitrate;
    }

    /** Returns the nearest whole number, if a URI or a property gave a fraction. */
    public @Nullable Integer getCrf() {
        return crf;
    }

    public void setCrf(@Nullable Integer crf) {
        this.crf = crf;
        exactCrf = crf == null ? null : BigDecimal.valueOf(crf);
    }

    @Nullable
    BigDecimal exactCrf() {
        return exactCrf;
    }

    void exactCrf(BigDecimal value) {
        exactCrf = Numbers.inRange("crf", value, 0, 63);
        crf = Math.round(value.floatValue());
    }

    public @Nullable String getPreset() {
        return preset;
    }

    public void setPreset(@Nullable String preset) {
        this.preset = preset;
    }

    public @Nullable String getTune() {
        return tune;
    }

    public void setTune(@Nullable String tune) {
        this.tune = tune;
    }

    public @Nullable String getPixelFormat() {
        return pixelFormat;
    }

    public void setPixelFormat(@Nullable String pixelFormat) {
        this.pixelFormat = pixelFormat;
    }

    public @Nullable String getFrameRate() {
        return frameRate;
    }

    public void setFrameRate(@Nullable String frameRate) {
        this.frameRate = frameRate;
    }

    public @Nullable String getGop() {
        return gop;
    }

    public void setGop(@Nullable String gop) {
        this.gop = gop;
    }

    public @Nullable Integer getBFrames() {
        return bFrames;
    }

    public void setBFrames(@Nullable Integer bFrames) {
        this.bFrames = bFrames;
    }

    public @Nullable Integer getThreads() {
        return threads;
    }

    public void setThreads(@Nullable Integer threads) {
        this.threads = threads;
    }

    public @Nullable String getVideoFilter() {
        return videoFilter;
    }

    public void setVideoFilter(@Nullable String videoFilter) {
        this.videoFilter = videoFilter;
    }

    public @Nullable Map<String, Object> getVideoOptions() {
        return videoOptions;
    }

    public void setVideoOptions(@Nullable Map<String, Object> videoOptions) {
        this.videoOptions = videoOptions;
    }

    public @Nullable FrameProcessor getFrameProcessor() {
        return frameProcessor;
    }

    public void setFrameProcessor(@Nullable FrameProcessor frameProcessor) {
        this.frameProcessor = frameProcessor;
    }
}
