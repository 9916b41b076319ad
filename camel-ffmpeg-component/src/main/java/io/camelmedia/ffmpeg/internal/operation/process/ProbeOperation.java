package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Track;
import io.camelmedia.api.TrackType;
import io.camelmedia.ffmpeg.FfmpegConstants;
import io.camelmedia.ffmpeg.FfmpegEndpoint;
import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;

/** {@code ffmpeg:probe}: describes the input in headers, and leaves its stream as the body. */
public final class ProbeOperation implements Operation {
    private final Bodies bodies;

    public ProbeOperation(FfmpegEndpoint endpoint) {
        bodies = new Bodies(endpoint.jobs());
    }

    @Override
    public void process(Exchange exchange) {
        MediaStream stream = new StreamBody(bodies.streamOf(exchange));
        MediaInfo info = stream.info();
        Optional<Track> video = stream.tracks().stream()
                .filter(track -> track.type() == TrackType.VIDEO)
                .findFirst();
        Optional<Track> audio = stream.tracks().stream()
                .filter(track -> track.type() == TrackType.AUDIO)
                .findFirst();
        Map<String, Optional<?>> headers = new LinkedHashMap<>();
        headers.put(FfmpegConstants.INFO, Optional.of(info));
        headers.put(FfmpegConstants.FORMAT, Optional.of(info.format()));
        headers.put(FfmpegConstants.DURATION, Optional.ofNullable(info.durationSeconds()));
        headers.put(
                FfmpegConstants.VIDEO_TRACKS,
                Optional.of(info.tracks(TrackType.VIDEO).size()));
        headers.put(
                FfmpegConstants.AUDIO_TRACKS,
                Optional.of(info.tracks(TrackType.AUDIO).size()));
        headers.put(
                FfmpegConstants.SUBTITLE_TRACKS,
                Optional.of(info.tracks(TrackType.SUBTITLE).size()));
        headers.put(FfmpegConstants.VIDEO_CODEC, video.map(Track::codec));
        headers.put(FfmpegConstants.WIDTH, video.map(Track::video).map(Track.Video::displayWidth));
        headers.put(FfmpegConstants.HEIGHT, video.map(Track::video).map(Track.Video::displayHeight));
        headers.put(FfmpegConstants.FRAME_RATE, video.map(Track::video).map(Track.Video::frameRate));
        headers.put(FfmpegConstants.AUDIO_CODEC, audio.map(Track::codec));
        headers.put(FfmpegConstants.SAMPLE_RATE, audio.map(Track::audio).map(Track.Audio::sampleRate));
        headers.put(FfmpegConstants.CHANNELS, audio.map(Track::audio).map(Track.Audio::channels));
        Message message = exchange.getMessage();
        headers.forEach((name, value) ->
                value.ifPresentOrElse(present -> message.setHeader(name, present), () -> message.removeHeader(name)));
    }
}
