package io.camelmedia.ffmpeg.internal.operation.process;

import io.camelmedia.api.MediaInfo;
import io.camelmedia.api.MediaStream;
import io.camelmedia.api.Track;
import io.camelmedia.api.TrackType;
import io.camelmedia.ffmpeg.internal.Bodies;
import io.camelmedia.ffmpeg.internal.StreamBody;
import io.camelmedia.ffmpeg.internal.operation.Operation;
import io.camelmedia.ffmpeg.internal.operation.OperationContext;
import io.camelmedia.ffmpeg.internal.operation.OperationType;
import io.camelmedia.ffmpeg.internal.operation.OptionSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Message;

/** {@code ffmpeg:probe}: describes the input in headers, and leaves its stream as the body. */
public final class ProbeOperation implements Operation {
    public static final OperationType TYPE = new OperationType("probe", OptionSet.of(), ProbeOperation::new);

    public static final String INFO = "CamelMediaInfo";
    public static final String FORMAT = "CamelMediaFormat";
    public static final String DURATION = "CamelMediaDuration";
    public static final String VIDEO_TRACKS = "CamelMediaVideoTracks";
    public static final String AUDIO_TRACKS = "CamelMediaAudioTracks";
    public static final String SUBTITLE_TRACKS = "CamelMediaSubtitleTracks";
    public static final String VIDEO_CODEC = "CamelMediaVideoCodec";
    public static final String WIDTH = "CamelMediaWidth";
    public static final String HEIGHT = "CamelMediaHeight";
    public static final String FRAME_RATE = "CamelMediaFrameRate";
    public static final String AUDIO_CODEC = "CamelMediaAudioCodec";
    public static final String SAMPLE_RATE = "CamelMediaSampleRate";
    public static final String CHANNELS = "CamelMediaChannels";

    private final Bodies bodies;

    ProbeOperation(OperationContext context) {
        bodies = new Bodies(context.jobs());
    }

    @Override
    public void process(Exchange exchange) {
        MediaStream stream = new StreamBody(bodies.streamOf(exchange));
        MediaInfo info = stream.info();
        Optional<Track> video = first(stream, TrackType.VIDEO);
        Optional<Track> audio = first(stream, TrackType.AUDIO);
        Map<String, Optional<?>> headers = new LinkedHashMap<>();
        headers.put(INFO, Optional.of(info));
        headers.put(FORMAT, Optional.of(info.format()));
        headers.put(DURATION, Optional.ofNullable(info.durationSeconds()));
        headers.put(VIDEO_TRACKS, Optional.of(info.tracks(TrackType.VIDEO).size()));
        headers.put(AUDIO_TRACKS, Optional.of(info.tracks(TrackType.AUDIO).size()));
        headers.put(SUBTITLE_TRACKS, Optional.of(info.tracks(TrackType.SUBTITLE).size()));
        headers.put(VIDEO_CODEC, video.map(Track::codec));
        headers.put(WIDTH, video.map(Track::video).map(Track.Video::displayWidth));
        headers.put(HEIGHT, video.map(Track::video).map(Track.Video::displayHeight));
        headers.put(FRAME_RATE, video.map(Track::video).map(Track.Video::frameRate));
        headers.put(AUDIO_CODEC, audio.map(Track::codec));
        headers.put(SAMPLE_RATE, audio.map(Track::audio).map(Track.Audio::sampleRate));
        headers.put(CHANNELS, audio.map(Track::audio).map(Track.Audio::channels));
        Message message = exchange.getMessage();
        headers.forEach((name, value) ->
                value.ifPresentOrElse(present -> message.setHeader(name, present), () -> message.removeHeader(name)));
    }

    private static Optional<Track> first(MediaStream stream, TrackType type) {
        return stream.tracks().stream().filter(track -> track.type() == type).findFirst();
    }
}
