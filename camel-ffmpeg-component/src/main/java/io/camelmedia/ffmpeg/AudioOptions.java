package io.camelmedia.ffmpeg;

import io.camelmedia.ffmpeg.internal.OptionGroup;
import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options for encoding audio. */
@UriParams
public class AudioOptions extends OptionGroup {
    @UriParam(
            label = "producer,transcode",
            description =
                    "The audio codec: aac, mp3, opus, copy, or the name of any FFmpeg audio encoder. By default it is aac, or what the written format needs.")
    private @Nullable String audioCodec;

    @UriParam(
            label = "producer,transcode",
            description = "The audio bit rate, such as 128k. By default it is 64k for each channel, or 48k for Opus.")
    private @Nullable String audioBitrate;

    @UriParam(
            label = "producer,transcode",
            description =
                    "The samples per second, such as 48000 or 44.1k. By default 44100 stays, and any other rate becomes 48000.")
    private @Nullable Integer sampleRate;

    @UriParam(
            label = "producer,transcode",
            description =
                    "The number of audio channels, or a layout such as mono, stereo, 5.1 or 7.1. By default surround audio is mixed down to stereo when packaged, and kept when written.")
    private @Nullable Integer channels;

    @UriParam(
            label = "producer,transcode",
            description = "An FFmpeg filter graph for the audio, with one input and one output.")
    private @Nullable String audioFilter;

    @UriParam(
            label = "producer,transcode",
            prefix = "audioOptions.",
            multiValue = true,
            description = "Options of the audio encoder itself, as in audioOptions.application=voip.")
    private @Nullable Map<String, Object> audioOptions;

    public @Nullable String getAudioCodec() {
        return audioCodec;
    }

    public void setAudioCodec(@Nullable String audioCodec) {
        this.audioCodec = audioCodec;
    }

    public @Nullable String getAudioBitrate() {
        return audioBitrate;
    }

    public void setAudioBitrate(@Nullable String audioBitrate) {
        this.audioBitrate = audioBitrate;
    }

    public @Nullable Integer getSampleRate() {
        return sampleRate;
    }

    public void setSampleRate(@Nullable Integer sampleRate) {
        this.sampleRate = sampleRate;
    }

    public @Nullable Integer getChannels() {
        return channels;
    }

    public void setChannels(@Nullable Integer channels) {
        this.channels = channels;
    }

    public @Nullable String getAudioFilter() {
        return audioFilter;
    }

    public void setAudioFilter(@Nullable String audioFilter) {
        this.audioFilter = audioFilter;
    }

    public @Nullable Map<String, Object> getAudioOptions() {
        return audioOptions;
    }

    public void setAudioOptions(@Nullable Map<String, Object> audioOptions) {
        this.audioOptions = audioOptions;
    }
}
